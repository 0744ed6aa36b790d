//go:build unix

package plugin

import (
	"bytes"
	"crypto/ed25519"
	"crypto/x509"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/gcz/gcz/pkg/gcz"
)

const shell = "#!/bin/sh\n"

// installWrapped installs a working plugin behind a script that runs some commands first.
func installWrapped(t *testing.T, commands string) {
	install(t, "flat", "")
	inner, err := Find("flat")
	must(t, err)
	install(t, "flat", shell+commands+"\nexec '"+inner+"'\n")
}

func wantWorking(t *testing.T) {
	t.Helper()
	host := &Host{}
	defer host.Close()
	c, err := host.Codec("flat")
	must(t, err)
	_, err = roundTrip(t.Context(), c, randomGraph(20, 1))
	must(t, err)
}

var foreignSettings = []string{"PLUGIN_CLIENT_CERT=x", "PLUGIN_MULTIPLEX_GRPC=true", "PLUGIN_UNIX_SOCKET_GROUP=no-such-group"}

func TestForeignSettingsAreNotInherited(t *testing.T) {
	nowhere := filepath.Join(t.TempDir(), "missing")
	for _, setting := range slices.Concat(foreignSettings, []string{
		"GCZ_PLUGIN=other", "PLUGIN_PROTOCOL_VERSIONS=x", "PLUGIN_MIN_PORT=x", "PLUGIN_MAX_PORT=x", "PLUGIN_UNIX_SOCKET_DIR=" + nowhere,
		"GRPC_POLL_STRATEGY=x", "HTTPS_PROXY=%", "https_proxy=%", "PLUGIN_OF_MINE=kept",
	}) {
		name, value, _ := strings.Cut(setting, "=")
		t.Setenv(name, value)
	}
	installWrapped(t, `seen=$PLUGIN_CLIENT_CERT$PLUGIN_MULTIPLEX_GRPC$PLUGIN_UNIX_SOCKET_GROUP$GRPC_POLL_STRATEGY$PLUGIN_OF_MINE
		[ "$seen" = kept ] || { echo "inherited $seen" >&2; exit 1; }`)
	wantWorking(t)
}

func TestServeIgnoresForeignSettings(t *testing.T) {
	installWrapped(t, "export "+strings.Join(foreignSettings, " "))
	wantWorking(t)
}

func TestNoLogHarmsTheHost(t *testing.T) {
	installWrapped(t, `exec 3>&1 >&2
		echo '{"@message":1}'; echo '{"@level":[]}'; echo '{"@timestamp":null}'; echo null; printf '\377\0\n'
		dd if=/dev/zero bs=65536 count=16
		exec >&3`)
	wantWorking(t)
}

func TestNoHandshakeHarmsTheHost(t *testing.T) {
	key := ed25519.NewKeyFromSeed(make([]byte, ed25519.SeedSize))
	certificate, err := x509.CreateCertificate(rand.NewChaCha8([32]byte{}), &x509.Certificate{}, &x509.Certificate{}, key.Public(), key)
	must(t, err)
	socket := filepath.Join(t.TempDir(), "missing")
	good := "1|1|unix|" + socket + "|grpc"
	install(t, "odd", shell+`printf '%s\n{"@message":1}\n' "$HANDSHAKE"`)
	for line, want := range map[string]string{
		good + "|" + base64.RawStdEncoding.EncodeToString(certificate): "asks for TLS",
		good + "|" + strings.Repeat("?", 70_000):                       "asks for TLS",
		good + "||true|||":                                             "ended with exit status 0",
		"1|1|unix|" + socket:                                           "not a handshake",
		"1|1|unix|" + socket + "|netrpc":                               "not a handshake",
		"1|1|unix||grpc":                                               "ended with exit status 0",
		"1|1|tcp|" + socket + "|grpc":                                  "not a handshake",
		"1|1|||grpc":                                                   "not a handshake",
		"99999999999999999999|1|unix|x|grpc":                           "not a handshake",
		"1||unix|x|grpc":                                               `speaks version ""`,
		strings.Repeat("|", 70_000):                                    "not a handshake",
		`{"@message":1}`:                                               "not a handshake",
		"\xff\x1b[2J":                                                  `printed "\xff\x1b[2J"`,
		"":                                                             "not a handshake",
	} {
		t.Setenv("HANDSHAKE", line)
		host := &Host{}
		_, err := host.Codec("odd")
		if host.Close(); !errors.Is(err, ErrFailed) || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60q: got %v, want %q", line, err, want)
		}
	}
}

func TestUnsuitableTempFolderIsPassedOver(t *testing.T) {
	t.Chdir(privateTemp(t))
	installWrapped(t, "cd /")
	for _, folder := range []string{strings.Repeat("x", 120), "a|b", "a\nb", "relative"} {
		must(t, os.Mkdir(folder, 0o700))
		t.Setenv("TMPDIR", folder)
		wantWorking(t)
	}
}

// chainOfBlocks returns an edge list, and its archive in blocks that a plugin has coded.
func chainOfBlocks(t *testing.T, host *Host, threads int) (plain, archive []byte) {
	rng := rand.New(rand.NewPCG(3, 4))
	names := make([]uint64, 300)
	for i := range names {
		names[i] = rng.Uint64()
	}
	for range 3000 {
		plain = fmt.Appendf(plain, "v%x\tv%x\n", names[rng.IntN(len(names))], names[rng.IntN(len(names))])
	}
	var out bytes.Buffer
	w, err := gcz.NewWriter(&out, &gcz.WriterOptions{Codec: start(t, host, "flat"), BlockSize: 16 << 10, Threads: threads})
	must(t, err)
	_, err = w.Write(plain)
	must(t, errors.Join(err, w.Close()))
	return plain, out.Bytes()
}

func decompress(archive []byte, options *gcz.ReaderOptions) ([]byte, error) {
	r, err := gcz.NewReader(bytes.NewReader(archive), options)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	return io.ReadAll(r)
}

func TestChainOfBlocks(t *testing.T) {
	host := &Host{}
	plain, archive := chainOfBlocks(t, host, 4)
	if _, serial := chainOfBlocks(t, host, 1); !bytes.Equal(serial, archive) {
		t.Error("the archive depends on the threads")
	}
	var blocks []gcz.Report
	got, err := decompress(archive, &gcz.ReaderOptions{
		Threads: 4, FindCodec: host.Codec, Report: func(r gcz.Report) { blocks = append(blocks, r) },
	})
	if must(t, err); !bytes.Equal(got, plain) || len(blocks) < 6 {
		t.Fatalf("got %d bytes of %d, in %d blocks", len(got), len(plain), len(blocks))
	}
	// The random names are most of the first block. Only the history spares a later one from spelling them again.
	if first, later := blocks[0], blocks[4]; later.Graph.Codec != "flat" || later.FrameSize > first.FrameSize-2000 {
		t.Errorf("the blocks are no chain: %+v, and later %+v", first, later)
	}
}

func TestFailureToStartIsNotAnUnsupportedArchive(t *testing.T) {
	_, archive := chainOfBlocks(t, &Host{}, 1)
	read := func() error {
		host := &Host{}
		defer host.Close()
		_, err := decompress(archive, &gcz.ReaderOptions{FindCodec: host.Codec})
		return err
	}
	wantFailure := func(cause string) {
		t.Helper()
		err := read()
		if !errors.Is(err, ErrFailed) || errors.Is(err, gcz.ErrUnsupported) || errors.Is(err, gcz.ErrCorrupt) ||
			!strings.Contains(err.Error(), "gcz-codec-flat will not start: ") || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
	for script, cause := range map[string]string{
		"not a program":                       "cannot be run: exec format error",
		"#!/no/such/python\n":                 "the interpreter or loader that it names, does not exist",
		shell + "echo no licence >&2; exit 4": `it ended with exit status 4; it said "no licence"`,
		shell + "printf 'no licence'; exit 4": `it ended with exit status 4; it said "no licence"`,
	} {
		install(t, "flat", script)
		wantFailure(cause)
	}
	t.Setenv("TMPDIR", filepath.Join(privateTemp(t), "missing"))
	wantFailure("no such file or directory; set TMPDIR")

	path, err := Find("flat")
	must(t, errors.Join(err, os.Chmod(path, 0o600)))
	wantFailure("is not executable")

	must(t, os.Remove(path))
	if err := read(); !errors.Is(err, gcz.ErrUnsupported) || !errors.Is(err, ErrNotFound) || errors.Is(err, ErrFailed) {
		t.Errorf("a missing plugin gave %v", err)
	}
}
