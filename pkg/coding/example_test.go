package coding_test

import (
	"fmt"

	"github.com/gcz/gcz/pkg/coding"
)

// This stores the list of one vertex: its length, the first target as seen from the vertex, and then the gaps.
func Example() {
	const vertex = 1000
	targets := []uint32{997, 998, 1003, 1200}
	degrees, gaps := coding.Gamma(), coding.Zeta(3)

	var w coding.BitWriter
	degrees.Write(&w, uint32(len(targets)))
	gaps.Write(&w, uint32(coding.Zigzag(int64(targets[0])-vertex)))
	for i := 1; i < len(targets); i++ {
		gaps.Write(&w, targets[i]-targets[i-1]-1)
	}
	fmt.Println(w.Len(), "bits")

	r := coding.NewBitReader(w.Bytes())
	degree := degrees.Read(r)
	list := []int64{vertex + coding.Unzigzag(uint64(gaps.Read(r)))}
	for i := uint32(1); i < degree && r.Err() == nil; i++ {
		list = append(list, list[i-1]+int64(gaps.Read(r))+1)
	}
	fmt.Println(list, r.Finish())
	// Output:
	// 28 bits
	// [997 998 1003 1200] <nil>
}

func ExampleCode_Len() {
	fmt.Println("      x  γ  δ ζ₃")
	for _, x := range []uint32{0, 10, 1000, 1000000} {
		fmt.Printf("%7d %2d %2d %2d\n", x, coding.Gamma().Len(x), coding.Delta().Len(x), coding.Zeta(3).Len(x))
	}
	// Output:
	//       x  γ  δ ζ₃
	//       0  1  1  3
	//      10  7  8  7
	//    1000 19 16 15
	// 1000000 39 28 28
}

// A position that the writer noted lets a reader start in the middle.
func ExampleBitReader_SetPos() {
	var w coding.BitWriter
	var starts []int
	for _, x := range []uint32{70, 8, 900} {
		starts = append(starts, w.Len())
		coding.Delta().Write(&w, x)
	}

	r := coding.NewBitReader(w.Bytes())
	r.SetPos(starts[2])
	fmt.Println(coding.Delta().Read(r), r.Err())
	r.SetPos(1000)
	fmt.Println(coding.Delta().Read(r), r.Err())
	// Output:
	// 900 <nil>
	// 0 the bit stream ends too soon
}

func ExampleHuffman() {
	const alphabet = 8
	marks := []uint32{5, 5, 2, 5, 5, 7, 5, 2}
	counts := make([]int64, alphabet)
	for _, mark := range marks {
		counts[mark]++
	}

	var w coding.BitWriter
	code := coding.NewHuffman(counts)
	code.WriteTable(&w)
	for _, mark := range marks {
		code.Write(&w, mark)
	}
	fmt.Println("5 takes", code.Len(5), "bit")

	r := coding.NewBitReader(w.Bytes())
	code, err := coding.ReadHuffman(r, alphabet)
	if err != nil {
		fmt.Println(err)
		return
	}
	read := make([]uint32, len(marks))
	for i := range read {
		read[i] = code.Read(r)
	}
	fmt.Println(read, r.Finish())
	// Output:
	// 5 takes 1 bit
	// [5 5 2 5 5 7 5 2] <nil>
}

// One function codes degrees in both directions. Here they come in runs, so each takes far less than a bit.
func ExampleRangeCoder() {
	codeDegrees := func(c *coding.RangeCoder, degrees []uint64) {
		var repeats coding.BitModel
		var fresh coding.NumberModel
		var last uint64
		for v, degree := range degrees {
			if !c.Bit(&repeats, degree == last) {
				last = c.Number(&fresh, degree)
			}
			degrees[v] = last
		}
	}
	degrees := make([]uint64, 1000)
	for v := range degrees {
		degrees[v] = uint64(3 + v/250)
	}

	encoder := coding.NewRangeEncoder()
	codeDegrees(encoder, degrees)
	payload := encoder.Finish()

	decoded := make([]uint64, len(degrees))
	codeDegrees(coding.NewRangeDecoder(payload), decoded)
	fmt.Println(len(payload), "bytes", decoded[248:252])
	// Output: 9 bytes [3 3 4 4]
}

// This model knows that the value 0 has the probability 7/10, 1 has 2/10, and 2 has 1/10.
func ExampleRangeCoder_Share() {
	starts := []uint32{0, 7, 9, 10} // value x owns the points from starts[x] to before starts[x+1]
	code := func(c *coding.RangeCoder, x int) int {
		if c.Decoding() {
			point := c.Peek(10)
			for x = 0; starts[x+1] <= point; {
				x++
			}
		}
		c.Share(starts[x], starts[x+1]-starts[x], 10)
		return x
	}

	encoder := coding.NewRangeEncoder()
	for _, x := range []int{0, 2, 0, 1} {
		code(encoder, x)
	}
	decoder := coding.NewRangeDecoder(encoder.Finish())
	fmt.Println(code(decoder, 0), code(decoder, 0), code(decoder, 0), code(decoder, 0))
	// Output: 0 2 0 1
}
