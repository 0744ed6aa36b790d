package plugin

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

// interpret turns the error of a call into one for the codec's user. It ends a
// plugin that can no longer be trusted.
func (c *client) interpret(ctx context.Context, err error) error {
	code := status.Code(err)
	switch {
	case err == nil:
		return nil
	case ctx.Err() != nil:
		return ctx.Err()
	case errors.Is(err, errProtocol):
		c.end(err)
	case code == codes.Unavailable, code == codes.Canceled:
		_ = c.lost(err)
	}
	if c.life.Err() != nil {
		return c.failure(context.Cause(c.life))
	}
	for _, known := range errorClasses {
		if code == known.code {
			return &classedError{known.class, statusText(err)}
		}
	}
	return &failedError{c.name, "failed: " + statusText(err)}
}

func statusText(err error) string {
	s := status.Convert(err)
	return cmp.Or(clip(s.Message()), s.Code().String())
}

// A classedError is a plugin's own error, of one of package codec's classes.
type classedError struct {
	class error
	text  string
}

func (e *classedError) Error() string {
	if strings.Contains(e.text, e.class.Error()) {
		return e.text
	}
	return e.class.Error() + ": " + e.text
}

func (e *classedError) Unwrap() error { return e.class }

// lost ends a plugin that cannot be reached. It has most likely crashed, and
// its exit status says more than the connection's error, so that is waited for.
func (c *client) lost(err error) error {
	c.pause(time.Second)
	c.end(fmt.Errorf("failed: %s", statusText(err)))
	return context.Cause(c.life)
}

// failure describes what ended the plugin, with its last words.
func (c *client) failure(cause error) error {
	if errors.Is(cause, errClosed) {
		return &failedError{c.name, cause.Error()}
	}
	c.process.await()
	if words := c.process.output.String(); words != "" {
		return &failedError{c.name, fmt.Sprintf("%v; it said %q", cause, words)}
	}
	return &failedError{c.name, cause.Error()}
}

// failureToStart is failure for a plugin that never became ready. If its
// process ran, the cause says what that did, as in "ended with exit status 1".
func (c *client) failureToStart(cause error) error {
	switch {
	case errors.Is(cause, errClosed):
		return c.failure(cause)
	case c.process.cmd == nil:
		return c.failure(fmt.Errorf(willNotStart+"%w", cause))
	}
	return c.failure(fmt.Errorf(willNotStart+"it %w", cause))
}

const willNotStart = "will not start: "

// A failedError is an ErrFailed. It holds its cause as text, so as to be of no other class.
type failedError struct{ name, what string }

func (e *failedError) Error() string { return "plugin " + programPrefix + e.name + " " + e.what }

func (e *failedError) Unwrap() error { return ErrFailed }

// CodecFailed tells a reader of archives, which cannot import this package,
// that the codec is installed, so that it does not call the archive unsupported.
func (*failedError) CodecFailed() {}

// clip keeps a plugin's words to a length that fits a message.
func clip(words string) string {
	const limit = 300
	if len(words) <= limit {
		return words
	}
	return strings.ToValidUTF8(words[:limit], "") + "..."
}
