package report

import (
	"fmt"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"
)

const mib = 1 << 20

// A screen keeps what a terminal would show.
type screen struct {
	mu     sync.Mutex
	above  string
	line   []byte
	cursor int
}

func (s *screen) Write(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, c := range p {
		switch c {
		case '\r':
			s.cursor = 0
		case '\n':
			s.above += strings.TrimRight(string(s.line), " ") + "\n"
			s.line, s.cursor = nil, 0
		default:
			if s.cursor == len(s.line) {
				s.line = append(s.line, 0)
			}
			s.line[s.cursor] = c
			s.cursor++
		}
	}
	return len(p), nil
}

// after lets the bubble's fake clock run, and returns what is then on show.
func (s *screen) after(d time.Duration) string {
	time.Sleep(d)
	synctest.Wait()
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.above + strings.TrimRight(string(s.line), " ")
}

func withProgress(t *testing.T, test func(t *testing.T, p *Progress, s *screen)) {
	synctest.Test(t, func(t *testing.T) {
		s := new(screen)
		p := NewProgress(s)
		test(t, p, s)
		p.Close()
		wantText(t, s.after(time.Minute), s.above)
	})
}

func TestProgressOfSeveralFiles(t *testing.T) {
	withProgress(t, func(t *testing.T, p *Progress, s *screen) {
		a, b := p.Add(40*mib), p.Add(60*mib)
		wantText(t, s.after(999*time.Millisecond), "")
		wantText(t, s.after(time.Millisecond), "  0% [                        ] 0 B of 100.0 MiB  0:01 elapsed")
		var both sync.WaitGroup
		both.Go(func() { a.Advance(10 * mib) })
		both.Go(func() { b.Advance(15 * mib) })
		both.Wait()
		wantText(t, s.after(time.Second), " 25% [======                  ] 25.0 MiB of 100.0 MiB  25.0 MiB/s  0:02 left")
		b.Done()
		b.Done()
		a.Advance(35 * mib) // it has grown
		wantText(t, s.after(time.Second), "100% [========================] 60.0 MiB of 60.0 MiB  30.0 MiB/s  0:03 elapsed")
	})
}

func TestProgressWithoutATotalAndAroundMessages(t *testing.T) {
	withProgress(t, func(t *testing.T, p *Progress, s *screen) {
		task := p.Add(-1)
		s.after(time.Second)
		task.Advance(3 * mib)
		wantText(t, s.after(time.Second), "3.0 MiB  3.0 MiB/s  0:02 elapsed")
		p.Suspend(func() {
			fmt.Fprint(s, "sure?")
			wantText(t, s.after(time.Hour), "sure?")
			fmt.Fprintln(s)
		})
		wantText(t, s.after(time.Second), "sure?\n3.0 MiB  3.0 MiB/s  1:00:03 elapsed")
		p.Suspend(func() { fmt.Fprintln(s, "oh") })
		wantText(t, s.after(0), "sure?\noh\n")
	})
}

func TestBarFitsAnyWidth(t *testing.T) {
	status := barStatus{done: 5 << 30, left: 5 << 30, sized: true, elapsed: time.Minute, measured: time.Minute}
	for width := range 100 {
		if line := status.line(width); len(line) > width {
			t.Errorf("%q is wider than %d", line, width)
		}
	}
	wantText(t, status.line(30), " 50% 85.3 MiB/s  1:00 left")
}

func TestNilProgressPassesMessagesOn(t *testing.T) {
	var p *Progress
	var out strings.Builder
	task := p.Add(1)
	task.Advance(1)
	task.Done()
	p.Suspend(func() { fmt.Fprint(&out, "message") })
	p.Close()
	wantText(t, out.String(), "message")
}
