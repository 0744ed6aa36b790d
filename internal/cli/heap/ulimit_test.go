//go:build linux && !race

package heap_test

import (
	"bytes"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// idleAddresses returns the KiB of addresses that gcz has while it waits for input. Those vary with the C library and the cores.
func (d desk) idleAddresses() int {
	d.Helper()
	// The pipe takes 64 KiB, so when head is done, gcz is reading.
	o := d.run(`mkfifo input; gcz <input >/dev/null & { head -c 100000 /dev/zero; cat /proc/$!/status >&3; } 3>&1 >input; wait`, nil)
	found := regexp.MustCompile(`VmSize:\s*(\d+) kB`).FindSubmatch(o.out)
	if found == nil {
		d.Fatalf("no size in %q: %s", o.out, o.errors)
	}
	size, _ := strconv.Atoi(string(found[1]))
	return size
}

func TestUlimitRefusesOrChangesNothing(t *testing.T) {
	d := newDesk(t)
	const tight, roomy = 300 << 10, 4 << 20 // KiB above the idle program's
	idle := d.idleAddresses()
	under := func(kib int, command string, input []byte) outcome {
		return d.run(fmt.Sprintf("ulimit -v %d; %s", idle+kib, command), input)
	}
	wantRefusal := func(command string, input []byte) {
		t.Helper()
		if o := under(tight, command, input); o.status != 1 || !strings.Contains(o.errors, "ulimit leaves") {
			t.Errorf("%s: status %d: %.300s", command, o.status, o.errors)
		}
	}

	for _, name := range []string{"random-edges", "guessed", "tiny-files", "words"} {
		text := shapes[name].text(700 << 10)
		for _, command := range []string{"gcz --block-size 256K", "gcz -1 --memory 1G"} {
			want := d.run(command, text).out
			for _, kib := range []int{tight, roomy} {
				if o := under(kib, command, text); o.status != 0 || !bytes.Equal(o.out, want) {
					t.Errorf("%s of %s with %d KiB: status %d, or other bytes: %.300s", command, name, kib, o.status, o.errors)
				}
			}
			if o := under(tight, "gcunz", want); o.status != 0 || !bytes.Equal(o.out, text) {
				t.Errorf("gcunz of %s: status %d, or other bytes: %.300s", name, o.status, o.errors)
			}
		}
	}

	large := shapes["empty-metis"].text(8 << 20)
	wantRefusal("gcz", large)
	wantRefusal("gcz", shapes["guessed"].text(16<<20))
	wantRefusal("gcz --block-size 1G </dev/zero", nil)
	d.write("large.gcz", d.run("head -c 256M /dev/zero | gcz -1 --block-size 1G", nil).out)
	wantRefusal("gcz -t large.gcz", nil)
	wantRefusal("gcz -t --memory 8G large.gcz", nil)
	if o := under(tight, "gcz -1 --memory 16M | gcunz", large); o.status != 0 || !bytes.Equal(o.out, large) {
		t.Errorf("with --memory: status %d, or other bytes: %.300s", o.status, o.errors)
	}
}
