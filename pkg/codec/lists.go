package codec

import "context"

// A Lister is a Codec that can read the list of one vertex without decoding
// the rest of the graph. A codec need not be one.
type Lister interface {
	Codec

	// OpenLists prepares to read the graph that Decode would return. It
	// returns an ErrUnsupported if this payload can only be decoded whole.
	//
	// The result may keep payload, which the caller leaves unchanged until
	// Close. The context covers the opening alone.
	OpenLists(ctx context.Context, payload []byte, p DecodeParams) (Lists, error)
}

// Lists reads the lists of one payload. Its methods other than Close may be
// called from several goroutines at once.
type Lists interface {
	// Directed is the graph's Directed. If it is false, the list of a vertex
	// lacks its neighbours of lower number, as in a graph.Graph.
	Directed() bool

	// AppendTargets appends the graph's Row(u) to dst, for a u below
	// DecodeParams.Vertices. Whatever the payload holds, it appends vertices
	// of the graph in strictly rising order, or returns an error.
	AppendTargets(ctx context.Context, dst []uint32, u int) ([]uint32, error)

	// Close frees what the Lists hold. No call may be under way or follow.
	Close() error
}
