package parquet

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/format"
)

// This file prints values as text, after "Parquet Logical Type Definitions". Dates and times follow ISO 8601.

// A printer appends a value that is not null.
type printer func(dst []byte, v parquet.Value) []byte

// leavesOf returns the schema's own words on each column of a row group. The library's types omit some.
func leavesOf(file *parquet.File) []format.SchemaElement {
	return slices.DeleteFunc(slices.Clone(file.Metadata().Schema), func(e format.SchemaElement) bool { return !e.Type.Valid })
}

// printerOf's error reads on from the name of the column.
func printerOf(t parquet.Type, element format.SchemaElement) (printer, error) {
	if converted, ok := element.ConvertedType.Get(); ok && converted == deprecated.Interval {
		return printInterval, nil
	}
	if _, ok := element.LogicalType.Value.(*format.Float16Type); ok {
		return printFloat16, nil
	}
	var logical format.LogicalTypeValue
	if t.LogicalType() != nil {
		logical = t.LogicalType().Value
	}
	switch logical := logical.(type) {
	case *format.IntType:
		if !logical.IsSigned {
			return printUnsigned, nil
		}
	case *format.DecimalType:
		return decimalPrinter(int(logical.Scale))
	case *format.DateType:
		return printDate, nil
	case *format.TimeType:
		return timePrinter(logical.Unit.Value.Duration(), logical.IsAdjustedToUTC), nil
	case *format.TimestampType:
		return timestampPrinter(logical.Unit.Value.Duration(), logical.IsAdjustedToUTC), nil
	case *format.UUIDType:
		return printUUID, nil
	}
	return printPhysical, nil
}

func printPhysical(dst []byte, v parquet.Value) []byte {
	switch v.Kind() {
	case parquet.Boolean:
		return strconv.AppendBool(dst, v.Boolean())
	case parquet.Int32, parquet.Int64:
		return strconv.AppendInt(dst, signed(v), 10)
	case parquet.Int96:
		return printInt96(dst, v)
	case parquet.Float:
		return appendFloat(dst, float64(v.Float()), 32)
	case parquet.Double:
		return appendFloat(dst, v.Double(), 64)
	}
	return append(dst, v.ByteArray()...)
}

func signed(v parquet.Value) int64 {
	if v.Kind() == parquet.Int32 {
		return int64(v.Int32())
	}
	return v.Int64()
}

func printUnsigned(dst []byte, v parquet.Value) []byte {
	if v.Kind() == parquet.Int32 {
		return strconv.AppendUint(dst, uint64(v.Uint32()), 10)
	}
	return strconv.AppendUint(dst, v.Uint64(), 10)
}

// appendFloat appends the fewest digits that read back as the same number. A whole number
// looks like an integer, as an id should, but only while all its digits are exact.
func appendFloat(dst []byte, value float64, bits int) []byte {
	exactBelow := 0x1p53
	if bits == 32 {
		exactBelow = 0x1p24
	}
	switch size := math.Abs(value); {
	case math.IsInf(value, 1):
		return append(dst, "Inf"...)
	case size == 0 || 1e-4 <= size && size < exactBelow:
		return strconv.AppendFloat(dst, value, 'f', -1, bits)
	}
	return strconv.AppendFloat(dst, value, 'e', -1, bits)
}

// printFloat16 prints IEEE 754's binary16 as the float64 that it equals.
func printFloat16(dst []byte, v parquet.Value) []byte {
	bits := binary.LittleEndian.Uint16(v.ByteArray())
	exponent, fraction := int(bits>>10&31), float64(bits&1023)
	value := math.Ldexp(1024+fraction, exponent-25)
	switch {
	case exponent == 0:
		value = math.Ldexp(fraction, -24)
	case exponent == 31 && fraction == 0:
		value = math.Inf(1)
	case exponent == 31:
		value = math.NaN()
	}
	if bits>>15 == 1 {
		value = -value
	}
	return appendFloat(dst, value, 64)
}

// decimalPrinter keeps all the places of the scale, as in 1.50.
func decimalPrinter(scale int) (printer, error) {
	const largestScale = 1 << 10 // Arrow's widest decimals have 76 digits
	if scale < 0 || scale > largestScale {
		return nil, fmt.Errorf("has decimals with %d places", scale)
	}
	return func(dst []byte, v parquet.Value) []byte {
		unscaled := new(big.Int)
		if v.Kind() == parquet.Int32 || v.Kind() == parquet.Int64 {
			unscaled.SetInt64(signed(v))
		} else if bytes := v.ByteArray(); len(bytes) > 0 { // two's complement, the highest byte first
			carry := big.NewInt(int64(bytes[0] >> 7))
			unscaled.SetBytes(bytes).Sub(unscaled, carry.Lsh(carry, 8*uint(len(bytes))))
		}
		digits, isNegative := strings.CutPrefix(unscaled.String(), "-")
		if isNegative {
			dst = append(dst, '-')
		}
		if scale == 0 {
			return append(dst, digits...)
		}
		digits = strings.Repeat("0", max(scale+1-len(digits), 0)) + digits
		point := len(digits) - scale
		return append(append(append(dst, digits[:point]...), '.'), digits[point:]...)
	}, nil
}

const (
	secondsInDay    = 24 * 60 * 60
	timestampLayout = "2006-01-02T15:04:05.999999999"
)

func printDate(dst []byte, v parquet.Value) []byte {
	return time.Unix(signed(v)*secondsInDay, 0).UTC().AppendFormat(dst, time.DateOnly)
}

// timeAfterEpoch returns the time that is so many units, each less than a second, after the start of 1970.
func timeAfterEpoch(count int64, unit time.Duration) time.Time {
	inSecond := int64(time.Second / unit)
	return time.Unix(count/inSecond, count%inSecond*int64(unit)).UTC()
}

func zoneOf(isUTC bool) string {
	if isUTC {
		return "Z"
	}
	return ""
}

// timePrinter prints the hours itself, since the end of a day is 24:00:00.
func timePrinter(unit time.Duration, isUTC bool) printer {
	return func(dst []byte, v parquet.Value) []byte {
		t := timeAfterEpoch(signed(v), unit)
		return append(t.AppendFormat(fmt.Appendf(dst, "%02d", t.Unix()/3600), ":04:05.999999999"), zoneOf(isUTC)...)
	}
}

func timestampPrinter(unit time.Duration, isUTC bool) printer {
	return func(dst []byte, v parquet.Value) []byte {
		return append(timeAfterEpoch(signed(v), unit).AppendFormat(dst, timestampLayout), zoneOf(isUTC)...)
	}
}

// printInt96 prints the timestamps of Spark and Hive: nanoseconds into a Julian day, in a zone that the file does not name.
func printInt96(dst []byte, v parquet.Value) []byte {
	const julianDayOfEpoch = 2440588
	words := v.Int96()
	nanoseconds, day := int64(words[1])<<32|int64(words[0]), int64(int32(words[2]))
	return time.Unix((day-julianDayOfEpoch)*secondsInDay, nanoseconds).UTC().AppendFormat(dst, timestampLayout)
}

func printInterval(dst []byte, v parquet.Value) []byte {
	field := func(i int) uint32 { return binary.LittleEndian.Uint32(v.ByteArray()[4*i:]) }
	months, days, milliseconds := field(0), field(1), field(2)
	return fmt.Appendf(dst, "P%dM%dDT%d.%03dS", months, days, milliseconds/1000, milliseconds%1000)
}

func printUUID(dst []byte, v parquet.Value) []byte {
	b := v.ByteArray()
	return fmt.Appendf(dst, "%x-%x-%x-%x-%x", b[:4], b[4:6], b[6:8], b[8:10], b[10:])
}
