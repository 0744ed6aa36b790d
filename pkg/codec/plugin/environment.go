package plugin

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

// goPluginSettings are the variables that go-plugin's server reads and this host does not set. gcz
// inherits them if it is run by another program's plugin, such as one of Terraform's. They would have
// a codec expect TLS, another framing on the socket, or a group that may not exist.
var goPluginSettings = []string{"PLUGIN_CLIENT_CERT", "PLUGIN_MULTIPLEX_GRPC", "PLUGIN_UNIX_SOCKET_GROUP"}

// inheritedEnvironment is the host's, without the settings of go-plugin and gRPC, which were meant for other connections.
func inheritedEnvironment() []string {
	return slices.DeleteFunc(os.Environ(), func(entry string) bool {
		name, _, _ := strings.Cut(entry, "=")
		if runtime.GOOS == "windows" {
			name = strings.ToUpper(name)
		}
		return slices.Contains(goPluginSettings, name) || strings.HasPrefix(name, "GRPC_")
	})
}

// socketParent returns the folder in which that of a plugin's socket is made: TMPDIR, unless its path does not suit.
// A socket's whole path has room for about 100 bytes, and travels in one line of fields that bars divide.
func socketParent() string {
	const longest = 60
	if runtime.GOOS == "windows" { // where plugins use TCP
		return os.TempDir()
	}
	folder, err := filepath.Abs(os.TempDir()) // a plugin may change its working folder
	if err != nil || len(folder) > longest || strings.ContainsAny(folder, "|\n") {
		return "/tmp"
	}
	return folder
}

// explainSocketFolder words a failure to make a folder in socketParent.
func explainSocketFolder(err error) error {
	return fmt.Errorf("no folder for its socket can be made in %q: %w; set TMPDIR to a writable folder with a short path",
		socketParent(), cmp.Or(errors.Unwrap(err), err))
}
