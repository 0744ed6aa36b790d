package plugin

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"sync"

	"github.com/hashicorp/go-hclog"
	goplugin "github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"

	"github.com/gcz/gcz/pkg/codec"
	"github.com/gcz/gcz/pkg/codec/plugin/internal/codecv1"
)

// Serve is the whole of a plugin's main. It offers c to the gcz that started
// the program, and ends the program when gcz is done with it or gone. If c is
// a [codec.Lister], its lists are offered too.
//
// The end of what the program prints is shown to the user if it fails.
func Serve(c codec.Codec) {
	if os.Getenv(handshake.MagicCookieKey) != handshake.MagicCookieValue {
		fmt.Fprintf(os.Stderr, "This is a codec plugin for gcz. Put it on PATH and run: gcz --codec %s FILE\n", c.Info().Name)
		os.Exit(1)
	}
	for _, name := range goPluginSettings {
		_ = os.Unsetenv(name) // the first release of gcz passes them on
	}
	go func() {
		_, _ = io.Copy(io.Discard, os.Stdin) // ends when the host does, however it does
		os.Exit(0)
	}()

	// go-plugin diverts output through gRPC, where last words would be lost.
	stderr := os.Stderr
	s := &server{codec: c, reclaimOutput: sync.OnceFunc(func() { os.Stdout, os.Stderr = stderr, stderr })}
	goplugin.Serve(&goplugin.ServeConfig{
		HandshakeConfig: handshake,
		Plugins:         service{server: s}.set(),
		GRPCServer:      newGRPCServer,
		Logger:          hclog.New(&hclog.LoggerOptions{Level: hclog.Error, Output: stderr, DisableTime: true}),
	})
	os.Exit(0)
}

func newGRPCServer(options []grpc.ServerOption) *grpc.Server {
	return grpc.NewServer(append(options, grpc.StaticStreamWindowSize(windowSize), grpc.StaticConnWindowSize(windowSize),
		grpc.ReadBufferSize(bufferSize), grpc.WriteBufferSize(bufferSize))...)
}

// A server answers the host's calls with a codec.
type server struct {
	codecv1.UnimplementedCodecServer
	codec         codec.Codec
	reclaimOutput func()
}

func (s *server) Describe(context.Context, *codecv1.DescribeRequest) (*codecv1.DescribeResponse, error) {
	s.reclaimOutput()
	return describe(s.codec.Info()), nil
}

func (s *server) Encode(stream codecv1.Codec_EncodeServer) error { return toStatus(s.encode(stream)) }

func (s *server) Decode(stream codecv1.Codec_DecodeServer) error { return toStatus(s.decode(stream)) }

func (s *server) Neighbors(stream codecv1.Codec_NeighborsServer) error {
	return toStatus(s.neighbors(stream))
}

func (s *server) encode(stream codecv1.Codec_EncodeServer) error {
	var p codec.EncodeParams
	joiner := newGraphJoiner(0, 0)
	err := receiveAll(stream.Recv, func(r *codecv1.EncodeRequest, first bool) error {
		if first {
			p = codec.EncodeParams{Level: int(r.GetLevel()), Options: r.GetOptions(), Threads: int(r.GetThreads()), Lists: r.GetLists()}
			joiner = newGraphJoiner(int(r.GetVertices()), int(r.GetEdges()))
		}
		return joiner.add(r.GetGraph(), first)
	})
	if err != nil {
		return err
	}
	g, err := joiner.finish()
	if err != nil {
		return err
	}
	encoded, err := s.codec.Encode(stream.Context(), g, p)
	if err != nil {
		return err
	}
	return cut(encoded.Payload, littleEndian(encoded.Order)).each(func(pieces [][]byte, _ bool) error {
		return stream.Send(&codecv1.EncodeResponse{Payload: pieces[0], Order: pieces[1], MarkBytes: uint64(encoded.MarkBytes)})
	})
}

func (s *server) decode(stream codecv1.Codec_DecodeServer) error {
	var p codec.DecodeParams
	var pieces [][]byte
	err := receiveAll(stream.Recv, func(r *codecv1.DecodeRequest, first bool) error {
		if first {
			p = decodeParams(r)
		}
		pieces = append(pieces, r.GetPayload())
		return nil
	})
	if err != nil {
		return err
	}
	g, err := s.codec.Decode(stream.Context(), join(pieces), p)
	if err != nil {
		return err
	}
	if g == nil {
		return errors.New("its Decode returned neither a graph nor an error")
	}
	return sendGraph(g, func(piece *codecv1.Graph) error { return stream.Send(&codecv1.DecodeResponse{Graph: piece}) })
}

func (s *server) neighbors(stream codecv1.Codec_NeighborsServer) error {
	lister, ok := s.codec.(codec.Lister)
	if !ok {
		return errNoLists
	}
	var p codec.DecodeParams
	var pieces [][]byte
	for first, last := true, false; !last; first = false {
		r, err := stream.Recv()
		if err != nil {
			return err
		}
		if first {
			p = decodeParams(r.GetOpen())
		}
		pieces = append(pieces, r.GetOpen().GetPayload())
		last = r.GetLast()
	}
	lists, err := lister.OpenLists(stream.Context(), join(pieces), p)
	if err != nil {
		return err
	}
	defer lists.Close()
	if err := stream.Send(&codecv1.NeighborsResponse{Directed: lists.Directed(), Last: true}); err != nil {
		return err
	}
	return receiveAll(stream.Recv, func(r *codecv1.NeighborsRequest, _ bool) error {
		targets, err := lists.AppendTargets(stream.Context(), nil, int(r.GetVertex()))
		if err != nil {
			return err
		}
		return cut(littleEndian(targets)).each(func(pieces [][]byte, last bool) error {
			return stream.Send(&codecv1.NeighborsResponse{Targets: pieces[0], Last: last})
		})
	})
}

var errNoLists = fmt.Errorf("%w: the codec cannot read single lists", codec.ErrUnsupported)
