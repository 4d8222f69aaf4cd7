package text

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"

	"github.com/ulikunitz/xz"
)

// unpack returns what a packed file holds, or else the file itself.
func unpack(r *bufio.Reader) (io.Reader, error) {
	head, err := r.Peek(6)
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		return nil, err
	case bytes.HasPrefix(head, []byte{0x1f, 0x8b}):
		return gzip.NewReader(r)
	case bytes.HasPrefix(head, []byte("\xfd7zXZ\x00")):
		return newXZReader(r)
	default:
		return r, nil
	}
}

// xzReader adds a check that the library lacks: it takes a file that stops between two blocks for whole.
type xzReader struct {
	unpacked io.Reader
	packed   *tailReader
}

func newXZReader(r io.Reader) (io.Reader, error) {
	packed := &tailReader{source: r}
	unpacked, err := xz.NewReader(bufio.NewReader(packed))
	if err != nil {
		return nil, damagedXZ(err)
	}
	return xzReader{unpacked, packed}, nil
}

func (r xzReader) Read(p []byte) (int, error) {
	const footer = "YZ"
	n, err := r.unpacked.Read(p)
	switch {
	case err == nil, errors.Is(err, io.EOF) && string(r.packed.tail[:]) == footer:
		return n, err
	case errors.Is(err, io.EOF):
		return n, damagedXZ(io.ErrUnexpectedEOF)
	default:
		return n, damagedXZ(err)
	}
}

func damagedXZ(err error) error { return fmt.Errorf("the xz file is damaged or cut short: %w", err) }

// tailReader remembers the last two bytes that it gave, apart from the zeros that may pad a file.
type tailReader struct {
	source io.Reader
	tail   [2]byte
}

func (r *tailReader) Read(p []byte) (int, error) {
	n, err := r.source.Read(p)
	for _, b := range p[:n] {
		if b != 0 {
			r.tail = [2]byte{r.tail[1], b}
		}
	}
	return n, err
}
