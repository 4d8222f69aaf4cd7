package text

import (
	"archive/zip"
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/ulikunitz/xz"
)

// ZipMagic starts a zip file. As a binary mark it asks for a NumPy archive of several arrays, which is left packed.
const ZipMagic = "PK\x03\x04"

// unpack returns what a packed file holds, or else the file itself. Of a zip file it also returns the name inside.
func unpack(r *bufio.Reader, fits func(size int) error) (unpacked io.Reader, inner string, err error) {
	const bzip2Head = 10 // "BZh", a block size and the mark of a block, which is the longest signature
	head, err := r.Peek(bzip2Head)
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		return nil, "", err
	case bytes.HasPrefix(head, []byte{0x1f, 0x8b}):
		unpacked, err = gzip.NewReader(r)
	case bytes.HasPrefix(head, []byte("\xfd7zXZ\x00")):
		unpacked, err = newXZReader(r)
	case len(head) == bzip2Head && string(head[:3]) == "BZh" && string(head[4:]) == "1AY&SY":
		return bzip2.NewReader(r), "", nil
	case bytes.HasPrefix(head, []byte(ZipMagic)):
		return unzip(r, fits)
	default:
		return r, "", nil
	}
	return unpacked, "", err
}

// unzip holds the packed file in memory, since its index is at its end.
func unzip(r io.Reader, fits func(size int) error) (io.Reader, string, error) {
	packed, err := readAll(r, 0, fits)
	if err != nil {
		return nil, "", err
	}
	archive, err := zip.NewReader(strings.NewReader(packed), int64(len(packed)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // no path is ever opened
		return nil, "", fmt.Errorf("this is a zip file or a workbook, and is damaged or cut short: %w", err)
	}
	files := slices.DeleteFunc(archive.File, func(f *zip.File) bool { // folders, and what macOS adds
		return f.FileInfo().IsDir() || strings.HasPrefix(f.Name, "__MACOSX/") || path.Base(f.Name) == ".DS_Store"
	})
	if len(files) > 1 && !slices.ContainsFunc(files, func(f *zip.File) bool { return path.Ext(f.Name) != ".npy" }) {
		return strings.NewReader(packed), "", nil
	}
	if len(files) != 1 {
		return nil, "", fmt.Errorf("this is a zip file or a workbook with %d files in it; unpack the one to read, or save the sheet as CSV", len(files))
	}
	content, err := files[0].Open()
	return content, files[0].Name, err
}

// xzReader checks that the file ends with a footer. The library does not, and so accepts a file that stops between two blocks.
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
