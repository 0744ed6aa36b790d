package plugin

import (
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"sync/atomic"
	"time"

	"github.com/hashicorp/go-hclog"
	goplugin "github.com/hashicorp/go-plugin"
	"github.com/hashicorp/go-plugin/runner"
	"google.golang.org/grpc"

	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/codec/plugin/internal/codecv1"
)

// A client is the host's side of one plugin, from its start to its end.
type client struct {
	name    string
	process *process

	life context.Context // its cause says what ended the plugin
	end  context.CancelCauseFunc
	gone chan struct{} // closed once nothing is left of it

	waiting atomic.Int32 // how many depend on an answer
	silence atomic.Int32 // beats since the last sign of life

	started  chan struct{} // closed once the rest is set
	startErr error
	rpc      codecv1.CodecClient
	info     codec.Info
}

// launch starts a plugin in the background, so that Close can cut the start short.
func launch(name, path string, patience time.Duration) *client {
	c := &client{name: name, started: make(chan struct{}), gone: make(chan struct{})}
	c.life, c.end = context.WithCancelCause(context.Background())
	c.process = newProcess(c.life, path, c.end)
	c.waiting.Add(1)
	go c.watch(patience)
	go c.run(patience)
	return c
}

func (c *client) run(patience time.Duration) {
	defer close(c.gone)
	session := goplugin.NewClient(c.config())
	conn, err := c.connect(session)
	// Once connected nobody needs the socket, and now not even SIGKILL leaves it behind.
	_ = os.RemoveAll(c.process.socketFolder)
	c.waiting.Add(-1)
	if err != nil {
		c.end(err)
		c.startErr = c.failureToStart(err)
	} else {
		go c.probe(conn, patience)
	}
	close(c.started)

	<-c.life.Done()
	c.process.await()
	session.Kill() // only now is it sure not to block
}

func (c *client) config() *goplugin.ClientConfig {
	return &goplugin.ClientConfig{
		HandshakeConfig:  handshake,
		Plugins:          service{}.set(),
		AllowedProtocols: []goplugin.Protocol{goplugin.ProtocolGRPC},
		Logger:           hclog.NewNullLogger(),
		SyncStdout:       &c.process.output,
		SyncStderr:       &c.process.output,
		SkipHostEnv:      true,          // see inheritedEnvironment
		StartTimeout:     math.MaxInt64, // left to watch
		UnixSocketConfig: &goplugin.UnixSocketConfig{TempDir: socketParent()},
		GRPCDialOptions: []grpc.DialOption{
			grpc.WithDefaultCallOptions(grpc.MaxCallRecvMsgSize(maxMessageSize)),
			grpc.WithStaticStreamWindowSize(windowSize), grpc.WithStaticConnWindowSize(windowSize),
			grpc.WithReadBufferSize(bufferSize), grpc.WithWriteBufferSize(bufferSize),
			grpc.WithIdleTimeout(0), // there is no connecting again
		},
		RunnerFunc: func(_ hclog.Logger, spec *exec.Cmd, folder string) (runner.Runner, error) {
			c.process.env = append(inheritedEnvironment(), spec.Env...)
			c.process.socketFolder = folder
			return c.process, nil
		},
	}
}

func (c *client) connect(session *goplugin.Client) (*grpc.ClientConn, error) {
	if _, err := session.Start(); err != nil {
		return nil, c.process.explain(err)
	}
	protocol, err := session.Client()
	if err != nil {
		return nil, c.lost(err)
	}
	conn := protocol.(*goplugin.GRPCClient).Conn
	c.rpc = codecv1.NewCodecClient(conn)
	description, err := c.rpc.Describe(c.life, &codecv1.DescribeRequest{})
	if err != nil {
		return nil, c.lost(err)
	}
	c.info = infoOf(description)
	switch {
	case c.info.Name != c.name:
		return nil, fmt.Errorf("calls itself %q", clip(c.info.Name))
	case c.info.Version < 1 || c.info.Version > math.MaxInt32:
		return nil, breach("its version is %d", c.info.Version)
	}
	return conn, nil
}
