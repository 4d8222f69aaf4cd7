package format

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"math"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// arraysMagic starts what the Python package makes of an instance in memory. It is no format for
// users: both ends come from one release, and nothing is kept in it. One line of JSON follows, and then
// for each part its first indexes and its second ones as little-endian int32, and its values.
const arraysMagic = "\x93CUTWORK"

type arraysHeader struct {
	Kind      maxcut.Kind
	Variables int
	Parts     []arraysPart
}

// arraysPart is some terms. One whose indexes are -1 is a constant.
type arraysPart struct {
	Type         string // "i8", "f4" or "f8" as in NumPy, or "text" for decimals with a space after each
	Twice        bool   // each term counts twice
	Terms, Bytes int    // the bytes are those of the values
}

var errArrays = errors.New("these arrays are damaged, or from another version of the Python package")

func (d *document) readArrays() (*Instance, error) {
	var header arraysHeader
	line, data, _ := strings.Cut(d.Content[len(arraysMagic):], "\n")
	if json.Unmarshal([]byte(line), &header) != nil || !slices.Contains([]maxcut.Kind{maxcut.KindCut, maxcut.KindQUBO, maxcut.KindIsing}, header.Kind) {
		return nil, fileError(d.file, 0, errArrays)
	}
	// A study's options for reading are meant for its other files.
	d.options = Options{Sense: d.options.Sense}
	r := &reader{rows: d.rows(), codec: codec{name: "arrays", kind: header.Kind, sense: maxcut.Minimize, sums: true, floats: true}, problems: 1}
	if header.Kind == maxcut.KindCut {
		r.sense, r.sums = maxcut.Maximize, false
	}
	if err := r.setSize(header.Variables); err != nil {
		return nil, err
	}
	terms := 0
	for _, part := range header.Parts {
		terms += max(0, min(part.Terms, len(data)/8))
	}
	if header.Kind != maxcut.KindCut {
		terms += header.Variables // the edges to the last vertex
	}
	r.builder.Grow(min(terms, len(data)/4))
	for _, part := range header.Parts {
		if part.Terms < 0 || part.Terms > len(data)/8 || part.Bytes < 0 || part.Bytes > len(data)-8*part.Terms {
			return nil, fileError(d.file, 0, errArrays)
		}
		if err := r.readPart(part, data[:8*part.Terms], data[8*part.Terms:][:part.Bytes]); err != nil {
			return nil, err
		}
		data = data[8*part.Terms+part.Bytes:]
	}
	return r.finish()
}

func (r *reader) readPart(part arraysPart, indexes, values string) error {
	index := func(at int) int { return int(int32(binary.LittleEndian.Uint32([]byte(indexes[4*at:][:4])))) }
	valueAt := part.decoder(values)
	if valueAt == nil {
		return fileError(r.file, 0, errArrays)
	}
	r.twice = part.Twice
	batch := make([]maxcut.Decimal, min(part.Terms, 1<<16))
	for first := 0; first < part.Terms; first += len(batch) {
		batch = batch[:min(len(batch), part.Terms-first)]
		if err := decodeAll(batch, first, valueAt); err != nil {
			return fileError(r.file, 0, err)
		}
		for i, value := range batch {
			if row := index(first + i); row == -1 {
				r.builder.AddConstant(value)
			} else if err := r.add(row, index(part.Terms+first+i), value); err != nil {
				return err
			}
		}
	}
	return nil
}

// decodeAll uses every core, since finding a float's shortest digits is most of the work of reading.
func decodeAll(batch []maxcut.Decimal, first int, valueAt func(term int) (maxcut.Decimal, error)) error {
	var decoding errgroup.Group
	for piece := range slices.Chunk(batch, 1<<12) {
		from := first
		first += len(piece)
		decoding.Go(func() (err error) {
			for i := 0; i < len(piece) && err == nil; i++ {
				piece[i], err = valueAt(from + i)
			}
			return err
		})
	}
	return decoding.Wait()
}

// decoder returns nil if the values do not fit the part.
func (p arraysPart) decoder(values string) func(term int) (maxcut.Decimal, error) {
	word := func(term int) uint64 { return binary.LittleEndian.Uint64([]byte(values[8*term:][:8])) }
	switch {
	case p.Type == "text" && strings.Count(values, " ") == p.Terms:
		numerals := strings.Split(values, " ")
		return func(term int) (maxcut.Decimal, error) { return maxcut.ParseDecimal(numerals[term]) }
	case p.Type == "f4" && len(values) == 4*p.Terms:
		return func(term int) (maxcut.Decimal, error) {
			return maxcut.ParseDecimal(spellNumPy(p.Type, uint64(binary.LittleEndian.Uint32([]byte(values[4*term:][:4])))))
		}
	case p.Type == "f8" && len(values) == 8*p.Terms:
		return func(term int) (maxcut.Decimal, error) { return maxcut.Float(math.Float64frombits(word(term))) }
	case p.Type == "i8" && len(values) == 8*p.Terms:
		return func(term int) (maxcut.Decimal, error) { return maxcut.Int(int64(word(term))), nil }
	}
	return nil
}
