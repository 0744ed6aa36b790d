package gcz_test

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"log"

	"github.com/gcz/gcz/pkg/gcz"
)

// archiveOfFlights stands for a file that gcz has compressed.
func archiveOfFlights() io.Reader {
	var archive bytes.Buffer
	w, err := gcz.NewWriter(&archive, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Fprint(w, "source,target,hours\nOslo,Rome,3.1\n\"Washington, DC\",Rome,8.75\nRome,Oslo,3.25\n")
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
	return &archive
}

func ExampleLoadGraph() {
	flights, err := gcz.LoadGraph(context.Background(), archiveOfFlights(), nil)
	if err != nil {
		log.Fatal(err)
	}
	hours, err := flights.EdgeColumn("hours").Floats(0)
	if err != nil {
		log.Fatal(err)
	}
	arrivals := flights.Graph.Transpose()
	for v, city := range flights.IDs {
		for _, u := range arrivals.Row(v) {
			edge, _ := flights.Graph.FindEdge(u, uint32(v))
			fmt.Printf("to %s from %s: %g\n", city, flights.IDs[u], hours[edge])
		}
	}
	// Output:
	// to Oslo from Rome: 3.25
	// to Rome from Oslo: 3.1
	// to Rome from Washington, DC: 8.75
}

func ExampleScanRecords() {
	for flight, err := range gcz.ScanRecords(context.Background(), archiveOfFlights(), nil) {
		if err != nil {
			log.Fatal(err)
		}
		hours, _ := flight.Value("hours")
		fmt.Println(flight.Source, "->", flight.Target, hours)
	}
	// Output:
	// Oslo -> Rome 3.1
	// Washington, DC -> Rome 8.75
	// Rome -> Oslo 3.25
}
