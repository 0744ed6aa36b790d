//go:build unix

package doctest

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/gcz/gcz/internal/tools/outside"
)

var fenced = regexp.MustCompile("(?s)```(\\w+)\n(.*?)```")

// testRecipes runs each block of the page in its language, and holds what it prints to the text block after it.
func testRecipes(t *testing.T, s shell) {
	python := outside.Python(t, "pandas", "networkx", "scipy")
	outside.Program(t, "parallel")
	logins := s.serveSSH(t)
	var printed string
	checked := 0
	for _, block := range fenced.FindAllStringSubmatch(read(t, "docs/guide/recipes.md"), -1) {
		switch language, text := block[1], block[2]; language {
		case "sh":
			s.mustRun(t, parse(block[0]).commands)
		case "python":
			s.write(t, "recipe.py", text)
			s.mustRun(t, []string{python + " recipe.py > printed"})
			data, err := os.ReadFile(filepath.Join(s.dir, "printed"))
			if err != nil {
				t.Fatal(err)
			}
			printed = string(data)
		case "sql":
			printed = ""
			for _, row := range outside.DuckDB(t, s.dir, text)[0].Rows {
				printed += fmt.Sprintln(row...)
			}
		case "text":
			if checked++; printed != text {
				t.Errorf("a recipe prints %q, and the page says %q", printed, text)
			}
		default:
			t.Errorf("a block in %s is not run", language)
		}
	}
	if checked == 0 || logins.Load() == 0 {
		t.Errorf("%d results were checked, and ssh logged in %d times", checked, logins.Load())
	}
}

func (s shell) write(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(s.dir, name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// serveSSH makes every host that GNU parallel logs in to an sshd on loopback, with keys of its own. It counts the connections.
func (s shell) serveSSH(t *testing.T) *atomic.Int32 {
	t.Helper()
	sshd := outside.Program(t, "/usr/sbin/sshd")
	key := filepath.Join(s.dir, "key")
	outside.Run(t, outside.Program(t, "ssh-keygen"), "-q", "-t", "ed25519", "-N", "", "-f", key)
	if os.Getuid() == 0 { // sshd then wants this empty folder, which its service makes at boot
		if err := os.MkdirAll("/run/sshd", 0o755); err != nil {
			outside.Missing(t, err)
		}
	}
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	if err != nil {
		t.Fatal(err)
	}
	server := s.write(t, "sshd_config", strings.Join([]string{
		"HostKey " + key, "AuthorizedKeysFile " + key + ".pub", "StrictModes no", "PasswordAuthentication no", "PermitUserRC no",
		"SetEnv PATH=" + s.bin + ":/usr/bin:/bin HOME=" + s.dir, "",
	}, "\n"))
	client := s.write(t, "ssh_config", strings.Join([]string{
		"HostName 127.0.0.1", fmt.Sprint("Port ", listener.Addr().(*net.TCPAddr).Port), "IdentityFile " + key, "IdentitiesOnly yes",
		"BatchMode yes", "StrictHostKeyChecking no", "UserKnownHostsFile /dev/null", "LogLevel error", "KexAlgorithms curve25519-sha256", "",
	}, "\n"))
	t.Setenv("PARALLEL_SSH", outside.Program(t, "ssh")+" -F "+client)
	t.Setenv("PARALLEL_HOME", t.TempDir())

	var (
		logins  atomic.Int32
		serving sync.WaitGroup
	)
	serving.Go(func() {
		for connection, err := listener.AcceptTCP(); err == nil; connection, err = listener.AcceptTCP() {
			logins.Add(1)
			serving.Go(func() { serveOne(t, connection, sshd, server) })
		}
	})
	t.Cleanup(func() {
		listener.Close()
		serving.Wait()
	})
	return &logins
}

// serveOne runs sshd as inetd would, so that no other program can take its port before it listens.
func serveOne(t *testing.T, connection *net.TCPConn, sshd, config string) {
	defer connection.Close()
	socket, err := connection.File()
	if err != nil {
		t.Error(err)
		return
	}
	defer socket.Close()
	var log strings.Builder
	server := exec.CommandContext(t.Context(), sshd, "-i", "-e", "-f", config)
	server.Stdin, server.Stdout, server.Stderr = socket, socket, &log
	err = server.Run() // which fails even after a clean logout
	t.Logf("sshd: %v\n%s", err, &log)
}
