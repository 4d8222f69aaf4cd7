package graphs

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"

	"codeberg.org/sbinet/npyio/npy"

	"github.com/cutwork-dev/cutwork/framework/format/internal/scan"
)

// NumPyMagic starts an npy file.
const NumPyMagic = "\x93NUMPY"

// numericType matches the byte order, the kind and the size of the types that are plain numbers.
var numericType = regexp.MustCompile(`^'([<>|=])(b1|[iu][1248]|f[248])'$`)

// array holds the numbers of an npy file.
type array struct {
	shape     []int
	length    int
	kind      string // such as "f4"
	size      int    // of a number, in bytes
	bigEndian bool
	byColumns bool
	data      string
}

// parseNumbers reads an array of numbers. The library reads only the header, so nothing is ever unpickled.
func parseNumbers(content string) (array, error) {
	header, data, err := splitNumPy(content)
	if err != nil {
		return array{}, errors.New("it is no NumPy array, or its header is damaged")
	}
	numeric := numericType.FindStringSubmatch(header.Descr.Type)
	if numeric == nil {
		return array{}, fmt.Errorf("the array's type is %s; save it as real numbers, with astype(float)", scan.Excerpt(header.Descr.Type))
	}
	a := array{
		shape:     header.Descr.Shape,
		kind:      numeric[2],
		size:      int(numeric[2][1] - '0'),
		bigEndian: numeric[1] == ">",
		byColumns: header.Descr.Fortran,
		data:      data,
	}
	bytes := float64(a.size) // a float, since a damaged shape could overflow
	for _, extent := range a.shape {
		bytes *= float64(extent)
	}
	if bytes != float64(len(data)) {
		return array{}, fmt.Errorf("the array needs %.0f bytes and has %d, so it is damaged or cut short", bytes, len(data))
	}
	a.length = len(data) / a.size
	return a, nil
}

func (a array) bits(at int) uint64 {
	var word [8]byte
	for i := range a.size {
		word[i] = a.data[at*a.size+i]
		if a.bigEndian {
			word[i] = a.data[at*a.size+a.size-1-i]
		}
	}
	return binary.LittleEndian.Uint64(word[:])
}

func splitNumPy(content string) (header npy.Header, data string, err error) {
	defer func() {
		if recover() != nil { // the library panics on a damaged header
			err = npy.ErrInvalidNumPyFormat
		}
	}()
	version := content[len(NumPyMagic)]
	// From version 2 on, bytes 8 to 11 hold the header's length, which the library allocates unchecked.
	if version > 1 && int64(binary.LittleEndian.Uint32([]byte(content[8:12]))) > int64(len(content)) {
		return header, "", npy.ErrInvalidNumPyFormat
	}
	if version == 3 { // the library lacks it, and it differs from 2 only in the encoding of field names
		version = 2
	}
	start := strings.NewReader(content[:len(NumPyMagic)] + string([]byte{version}))
	rest := strings.NewReader(content[len(NumPyMagic)+1:])
	array, err := npy.NewReader(io.MultiReader(start, rest))
	if err != nil {
		return header, "", err
	}
	return array.Header, content[len(content)-rest.Len():], nil
}

// FormatNumPy returns a number of a NumPy type, such as "f4", in the fewest
// digits that read back as the same number. So a float32 of 0.1 is 0.1.
func FormatNumPy(kind string, bits uint64) string {
	switch {
	case kind[0] == 'i':
		unused := 64 - 8*(kind[1]-'0') // bits, which the shifts fill with the sign
		return strconv.FormatInt(int64(bits<<unused)>>unused, 10)
	case kind == "f8":
		return strconv.FormatFloat(math.Float64frombits(bits), 'g', -1, 64)
	case kind == "f4":
		return strconv.FormatFloat(float64(math.Float32frombits(uint32(bits))), 'g', -1, 32)
	case kind == "f2":
		return formatFloat16(bits)
	}
	return strconv.FormatUint(bits, 10)
}

// formatFloat16 moves the bits to their places in a float32, and then corrects the exponent's bias.
func formatFloat16(bits uint64) string {
	const (
		signMask     = 0x8000
		exponentMask = 0x7c00
		extraBias    = 127 - 15
	)
	if bits&exponentMask == exponentMask {
		return "NaN" // or an infinity, which is no more use as a weight
	}
	sign := (bits & signMask) << 16
	magnitude := (bits &^ signMask) << 13
	scaled := math.Float32frombits(uint32(sign | magnitude))
	return strconv.FormatFloat(math.Ldexp(float64(scaled), extraBias), 'g', -1, 64)
}
