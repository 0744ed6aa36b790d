package webgraph

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gcz/gcz/pkg/coding"
)

// A component is a kind of number in a row. Each has its own code.
type component int

const (
	outdegrees component = iota
	references
	blockCount
	blocks
	intervals // their count, starts and lengths
	residuals
	components
)

// The key compressionflags lists the codes that are not the default, as in "OUTDEGREES_DELTA | RESIDUALS_NIBBLE".
var (
	componentNames = [components]string{"OUTDEGREES", "REFERENCES", "BLOCK_COUNT", "BLOCKS", "INTERVALS", "RESIDUALS"}
	defaultCodes   = [components]string{"GAMMA", "UNARY", "GAMMA", "GAMMA", "GAMMA", "ZETA"}
)

// parseCodes returns the code of each component.
func parseCodes(properties map[string]string, zetaK int) (codes [components]code, err error) {
	names, err := parseFlags(properties["compressionflags"])
	if err != nil {
		return codes, err
	}
	if names[blockCount] == "" && names[blocks] != "" && names[blocks] != defaultCodes[blockCount] {
		if names[blockCount], err = blockCountCode(properties, names[blocks]); err != nil {
			return codes, err
		}
	}
	for c, name := range names {
		if name == "" {
			name = defaultCodes[c]
		}
		if codes[c], err = codeNamed(name, zetaK); err != nil {
			return codes, fmt.Errorf("%w: its %s are in %w", ErrUnsupported, componentNames[c], err)
		}
	}
	return codes, nil
}

// parseFlags returns the name of the code for each component that has a flag.
func parseFlags(flags string) (names [components]string, _ error) {
	for flag := range strings.SplitSeq(flags, "|") {
		flag = strings.TrimSpace(flag)
		if flag == "" || strings.HasPrefix(flag, "OFFSETS_") {
			continue
		}
		c := slices.IndexFunc(componentNames[:], func(name string) bool { return strings.HasPrefix(flag, name+"_") })
		if c < 0 || flag == componentNames[c]+"_" {
			return names, fmt.Errorf("%w: it has the compression flag %.80q", ErrUnsupported, flag)
		}
		name := flag[len(componentNames[c])+1:]
		if names[c] != "" && names[c] != name {
			return names, fmt.Errorf("%w: compressionflags gives %s two codes", ErrProperties, componentNames[c])
		}
		names[c] = name
	}
	return names, nil
}

// blockCountCode settles what a flag for BLOCKS means. In webgraph-rs it covers the
// count of blocks too, and in Java it does not. Each writes a key that tells it from the other.
func blockCountCode(properties map[string]string, ofBlocks string) (string, error) {
	_, byRust := properties["endianness"]
	_, byJava := properties["bitsforblocks"]
	switch {
	case byRust == byJava:
		return "", fmt.Errorf("%w: Java and webgraph-rs read the flag %.80q differently, and nothing shows which wrote it; "+
			"add BLOCK_COUNT_GAMMA to compressionflags for Java, or %.80q for webgraph-rs",
			ErrUnsupported, "BLOCKS_"+ofBlocks, "BLOCK_COUNT_"+ofBlocks)
	case byRust:
		return ofBlocks, nil
	}
	return defaultCodes[blockCount], nil
}

// codeNamed returns a code of either program, but for the π codes of webgraph-rs, whose bits may not be those of coding.Pi.
func codeNamed(name string, zetaK int) (code, error) {
	switch name {
	case "UNARY":
		return golomb(1), nil
	case "GAMMA":
		return code{short: coding.Gamma()}, nil
	case "DELTA":
		return code{short: coding.Delta()}, nil
	case "NIBBLE":
		return code{short: coding.Nibble()}, nil
	case "GOLOMB":
		if zetaK > 0 { // Java takes the divisor from there
			return golomb(uint32(zetaK)), nil
		}
	case "ZETA":
		if 1 <= zetaK && zetaK <= coding.MaxK {
			return code{short: coding.Zeta(zetaK)}, nil
		}
	case "ZETA1", "ZETA2", "ZETA3", "ZETA4", "ZETA5", "ZETA6", "ZETA7":
		k, _ := strconv.Atoi(name[len("ZETA"):])
		return code{short: coding.Zeta(k)}, nil
	default:
		return code{}, fmt.Errorf("the code %.80q", name)
	}
	return code{}, fmt.Errorf("the code %s with zetak=%d", name, zetaK)
}
