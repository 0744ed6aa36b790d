// Package shutdown is the one place for what must be undone however the
// program ends: by returning, by a signal, by a closed pipe or by a panic.
//
// Signals keep their default action until there is something to undo, so a
// plain filter pays nothing.
package shutdown

import (
	"io"
	"maps"
	"os"
	"os/signal"
	"slices"
	"sync"
)

var (
	// running is locked for good once the program has begun to end.
	running sync.RWMutex

	mu      sync.Mutex
	pending = map[int]func(){}
	nextID  int

	watching sync.Once
)

// Acquire calls create and arranges for the undo that it returns to be called
// when the program ends, with no moment between the two at which a signal
// could end it. Calling release undoes at once instead. An undo is called only
// once, perhaps while the resource is in use, and must not use this package.
func Acquire(create func() (undo func(), err error)) (release func(), err error) {
	watching.Do(watch)
	running.RLock()
	defer running.RUnlock()
	undo, err := create()
	if err != nil {
		return nil, err
	}
	undo = sync.OnceFunc(undo)

	mu.Lock()
	defer mu.Unlock()
	id := nextID
	nextID++
	pending[id] = undo
	return func() {
		undo()
		mu.Lock()
		defer mu.Unlock()
		delete(pending, id)
	}, nil
}

// Hold calls step, and puts off the end of the program until it returns. The
// step must be short, and must neither print nor use this package.
func Hold(step func() error) error {
	running.RLock()
	defer running.RUnlock()
	return step()
}

// Run undoes all that is pending, the latest first. The caller must then end
// the program: any later call of Run, Acquire or Hold waits for ever.
func Run() {
	running.Lock()
	mu.Lock()
	defer mu.Unlock()
	for _, id := range slices.Backward(slices.Sorted(maps.Keys(pending))) {
		pending[id]()
	}
}

// OnPanic is deferred by a goroutine whose panic would end the program.
func OnPanic() {
	if cause := recover(); cause != nil {
		Run()
		panic(cause)
	}
}

func watch() {
	caught := make(chan os.Signal, 1)
	for _, fatal := range fatalSignals {
		if !signal.Ignored(fatal) { // as under nohup
			signal.Notify(caught, fatal)
		}
	}
	surviveClosedPipes()
	go func() {
		fatal := <-caught
		Run()
		dieBy(fatal)
	}()
}

// Guard returns a writer to standard output or error that ends the program
// quietly, as SIGPIPE would, when nobody reads it any more.
func Guard(file *os.File) io.Writer { return guarded{file} }

type guarded struct{ file *os.File }

func (g guarded) Write(p []byte) (int, error) {
	// What fails because it was undone is not worth a message.
	_ = Hold(func() error { return nil })
	n, err := g.file.Write(p)
	if isClosedPipe(err) {
		Run()
		dieByClosedPipe(g.file)
	}
	return n, err
}

// Fd lets a caller ask whether the file is a terminal.
func (g guarded) Fd() uintptr { return g.file.Fd() }
