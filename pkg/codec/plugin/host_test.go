//go:build unix

package plugin

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/codec/codectest"
	"github.com/gcz/gcz/pkg/codec/marked"
	"github.com/gcz/gcz/pkg/graph"
)

const shortPatience = time.Second

func roundTrip(ctx context.Context, c codec.Codec, g *graph.Graph) (*graph.Graph, error) {
	encoded, err := c.Encode(ctx, g, codec.EncodeParams{Level: 1})
	if err != nil {
		return nil, err
	}
	return c.Decode(ctx, encoded.Payload, paramsOf(g))
}

func TestServedCodecConforms(t *testing.T) {
	host := &Host{}
	c := start(t, host, "marked")
	if got, want := c.Info(), (marked.Codec{}).Info(); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	must(t, codectest.Check(t.Context(), c, codec.EncodeParams{Level: 1}))
	must(t, host.clients["marked"].life.Err())
	if again, _ := host.Codec("marked"); again != c {
		t.Error("the plugin was started twice")
	}
}

func TestGraphLargerThanAMessage(t *testing.T) {
	g := randomGraph(200_000, 6)
	got, err := roundTrip(t.Context(), start(t, &Host{}, "flat"), g)
	if must(t, err); !got.Equal(g) {
		t.Error("the graph changed")
	}
}

func TestCutInsideANumber(t *testing.T) {
	a := array[uint32]{name: "targets", limit: 2}
	var got []uint32
	must(t, errors.Join(a.add([]byte{1}), a.add([]byte{2, 0, 0, 3})))
	if err := a.finish(&got); !errors.Is(err, errProtocol) {
		t.Errorf("five bytes gave %v", err)
	}
	if must(t, errors.Join(a.add([]byte{0, 0, 0}), a.finish(&got))); !slices.Equal(got, []uint32{513, 3}) {
		t.Errorf("got %v", got)
	}
}

func TestBadPlugins(t *testing.T) {
	for _, bad := range []struct{ name, script, want string }{
		{"noprogram", "not a program", "will not start: "},
		{"quits", shell + "echo no module named grpc >&2; exit 4", `ended with exit status 4; it said "no module named grpc"`},
		{"babbles", shell + "echo hello; exec sleep 60", `printed "hello", not a handshake`},
		{"floods", shell + "exec cat /dev/zero", "not a handshake"},
		{"future", shell + "echo '1|2|unix|x|grpc'", `speaks version "2" of the protocol, not 1`},
		{"deaf", shell + `echo "1|1|unix|$PLUGIN_UNIX_SOCKET_DIR/none|grpc"`, "ended with exit status 0"},
		{"mute", shell + "sleep 60", "gave no sign of life for 1s"},
		{"impostor", "", `calls itself "other"`},
		{"panics", "", `ended with exit status 2; it said "panic: out of \x1b[2Jcheese"`},
		{"exits", "", `ended with exit status 3; it said "last words"`},
		{"stops", "", "gave no sign of life for 1s"},
		{"errs", "", "failed: out of cheese"},
		{"bloats", "", "bytes of payload"},
		{"disorder", "", "not a permutation"},
		{"oversized", "", "it sent more than 20 targets"},
		{"undersized", "", "it sent 20 vertices and 19 edges, not 20 and 20"},
		{"invalid", "", "it sent an invalid graph"},
	} {
		t.Run(bad.name, func(t *testing.T) {
			install(t, bad.name, bad.script)
			scratch := privateTemp(t)
			host := &Host{}
			if strings.Contains(bad.want, "sign of life") {
				host.Patience = shortPatience
			}
			c, err := host.Codec(bad.name)
			if err == nil {
				_, err = roundTrip(t.Context(), c, randomGraph(20, 1))
			}
			host.Close()
			if !errors.Is(err, ErrFailed) || errors.Is(err, codec.ErrUnsupported) {
				t.Fatalf("got %v", err)
			}
			if text := err.Error(); !strings.HasPrefix(text, "plugin gcz-codec-"+bad.name+" ") || !strings.Contains(text, bad.want) ||
				strings.ContainsAny(text, "\n\x1b") {
				t.Errorf("got %q, want %q", text, bad.want)
			}
			checkNothingLeft(t, host, scratch)
		})
	}
}

// privateTemp moves TMPDIR to an empty folder whose path is short enough to be used.
func privateTemp(t *testing.T) string {
	folder, err := os.MkdirTemp("/tmp", "gcz") //nolint:usetesting // t.TempDir may be too long
	must(t, err)
	t.Cleanup(func() { os.RemoveAll(folder) })
	t.Setenv("TMPDIR", folder)
	return folder
}

func checkNothingLeft(t *testing.T, host *Host, scratch string) {
	if left, err := os.ReadDir(scratch); err != nil || len(left) > 0 {
		t.Errorf("left behind: %v, %v", left, err)
	}
	for _, c := range host.clients {
		if cmd := c.process.cmd; cmd != nil && syscall.Kill(cmd.Process.Pid, 0) == nil {
			t.Error("the process is still there")
		}
	}
}

func TestSlowPluginIsNotKilled(t *testing.T) {
	_, err := roundTrip(t.Context(), start(t, &Host{Patience: shortPatience}, "slow"), randomGraph(20, 1))
	must(t, err)
}

func TestRefusalKeepsItsClass(t *testing.T) {
	_, err := roundTrip(t.Context(), start(t, &Host{}, "refuses"), randomGraph(20, 1))
	if !errors.Is(err, codec.ErrUnsupported) || errors.Is(err, ErrFailed) || err.Error() != "unsupported: too large" {
		t.Errorf("got %v", err)
	}
}

func TestImpossibleSizeNeverReachesThePlugin(t *testing.T) {
	host := &Host{}
	c, p := start(t, host, "flat"), codec.DecodeParams{Version: 1, Vertices: -2}
	_, decodeErr := c.Decode(t.Context(), nil, p)
	_, listsErr := c.(codec.Lister).OpenLists(t.Context(), nil, p)
	for _, err := range []error{decodeErr, listsErr} {
		if !errors.Is(err, codec.ErrCorrupt) || !strings.Contains(err.Error(), "no graph has") {
			t.Errorf("got %v", err)
		}
	}
	must(t, host.clients["flat"].life.Err())
}

func TestCancelAndCloseEndACall(t *testing.T) {
	host := &Host{}
	c := start(t, host, "hangs")
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	if _, err := roundTrip(ctx, c, randomGraph(20, 1)); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("cancelled: got %v", err)
	}
	must(t, host.clients["hangs"].life.Err())
	time.AfterFunc(20*time.Millisecond, func() { host.Close() })
	if _, err := roundTrip(t.Context(), c, randomGraph(20, 1)); !errors.Is(err, ErrFailed) {
		t.Errorf("closed: got %v", err)
	}
}

func openLists(t *testing.T, name string, g *graph.Graph) (codec.Lists, error) {
	c := start(t, &Host{}, name)
	encoded, err := c.Encode(t.Context(), g, codec.EncodeParams{Level: 1})
	must(t, err)
	return c.(codec.Lister).OpenLists(t.Context(), encoded.Payload, paramsOf(g))
}

func TestLists(t *testing.T) {
	g := randomGraph(50, 4)
	lists, err := openLists(t, "flat", g)
	if must(t, err); !lists.Directed() {
		t.Error("the direction is lost")
	}
	var readers sync.WaitGroup
	for u := range g.Vertices() {
		readers.Go(func() {
			got, err := lists.AppendTargets(t.Context(), []uint32{99}, u)
			want := append([]uint32{99}, g.Row(u)...)
			if u == damagedVertex && !errors.Is(err, codec.ErrCorrupt) || u != damagedVertex && !slices.Equal(got, want) {
				t.Errorf("vertex %d: got %v, %v", u, got, err)
			}
		})
	}
	readers.Wait()
	must(t, lists.Close())

	lists, err = openLists(t, "invalid", g)
	must(t, err)
	if _, err := lists.AppendTargets(t.Context(), nil, 0); !errors.Is(err, ErrFailed) {
		t.Errorf("an invalid list gave %v", err)
	}
	if _, err := openLists(t, "marked", g); !errors.Is(err, codec.ErrUnsupported) {
		t.Errorf("a payload without lists gave %v", err)
	}
}

func TestFind(t *testing.T) {
	first, second := t.TempDir(), t.TempDir()
	for path, mode := range map[string]os.FileMode{
		first + "/gcz-codec-a": 0o700, second + "/gcz-codec-a": 0o700, second + "/gcz-codec-b": 0o700,
		second + "/gcz-codec-c": 0o600, second + "/gcz-codec-d.py": 0o700,
	} {
		must(t, os.WriteFile(path, nil, mode))
	}
	t.Setenv(pathVariable, first)
	t.Setenv("PATH", second)
	if path, err := Find("a"); path != first+"/gcz-codec-a" {
		t.Errorf("got %q, %v", path, err)
	}
	if got := Installed(); !slices.Equal(got, []string{"a", "b"}) {
		t.Errorf("installed: %v", got)
	}
	if _, err := Find("c"); !errors.Is(err, ErrNotFound) || !strings.Contains(err.Error(), "not executable") {
		t.Errorf("got %v", err)
	}
	for _, name := range []string{"", "d.py", "a/../gcz-codec-a", "A", "a\n"} {
		if _, err := Find(name); err == nil || errors.Is(err, ErrNotFound) {
			t.Errorf("the name %q gave %v", name, err)
		}
	}

	t.Chdir(first)
	t.Setenv(pathVariable, ".:")
	t.Setenv("PATH", ":../"+filepath.Base(second))
	if path, err := Find("a"); !errors.Is(err, ErrNotFound) {
		t.Errorf("relative folders gave %q, %v", path, err)
	}
}

func TestAskingForListsReachesThePlugin(t *testing.T) {
	g, c := randomGraph(50, 4), start(t, &Host{}, "marked")
	encoded, err := c.Encode(t.Context(), g, codec.EncodeParams{Level: 1, Lists: true})
	must(t, err)
	lists, err := c.(codec.Lister).OpenLists(t.Context(), encoded.Payload, paramsOf(g))
	must(t, err)
	must(t, lists.Close())
}
