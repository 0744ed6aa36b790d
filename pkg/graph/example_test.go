package graph_test

import (
	"fmt"
	"log"

	"github.com/gcz/gcz/pkg/graph"
)

func ExampleFromEdges() {
	g, err := graph.FromEdges(3, true, []graph.Edge{{Source: 2, Target: 0}, {Source: 0, Target: 2}, {Source: 0, Target: 1}})
	if err != nil {
		log.Fatal(err)
	}
	for u := range g.Vertices() {
		fmt.Println(u, g.Row(u))
	}
	// Output:
	// 0 [1 2]
	// 1 []
	// 2 [0]
}

// An undirected edge is stored from its lower end, and each mark stays at its own end.
func ExampleGraph_All() {
	g, err := graph.FromEdges(2, false, []graph.Edge{{Source: 1, Target: 0, SourceMark: 7}})
	if err != nil {
		log.Fatal(err)
	}
	for e := range g.All() {
		fmt.Printf("%+v\n", e)
	}
	// Output: {Source:0 Target:1 SourceMark:0 TargetMark:7}
}

func ExampleGraph_Validate() {
	g := graph.Graph{Offsets: []uint32{0, 1, 1}, Targets: []uint32{5}}
	fmt.Println(g.Validate())
	// Output: graph: target 5 of vertex 0 is repeated, out of order or out of range
}
