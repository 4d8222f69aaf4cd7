// Package detect reads an instance file, and finds its format from its content and its name.
// Where two formats would read a file differently, the error names the option that decides.
package detect

import (
	"cmp"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/cutwork-dev/cutwork/framework/format/internal/catalog"
	"github.com/cutwork-dev/cutwork/framework/format/internal/codec"
	"github.com/cutwork-dev/cutwork/framework/format/internal/graphs"
	"github.com/cutwork-dev/cutwork/framework/format/internal/models"
	"github.com/cutwork-dev/cutwork/framework/format/internal/qubos"
	"github.com/cutwork-dev/cutwork/framework/format/internal/scan"
	"github.com/cutwork-dev/cutwork/framework/internal/text"
)

// detector is a document whose format may still have to be found.
type detector struct {
	*scan.Document
	options codec.Options
}

// Read reads an instance in the format that the options give, or else in the one that it detects.
func Read(r io.Reader, name string, options codec.Options) (*codec.Instance, error) {
	instance, err := read(r, name, options)
	if err != nil {
		return nil, withExtensionAdvice(withoutPacking(name), err)
	}
	return instance, nil
}

func read(r io.Reader, name string, options codec.Options) (*codec.Instance, error) {
	binaryMarks := append([]string{graphs.NumPyMagic, text.ZipMagic, qubos.ArraysMagic, models.DocumentMagic}, dimodMagic...)
	opened, err := scan.Open(r, name, options.Separator, binaryMarks...)
	if err != nil {
		return nil, err
	}
	d := &detector{opened, options}
	switch {
	case strings.HasPrefix(d.Content, qubos.ArraysMagic):
		return qubos.ReadArrays(opened, options.Sense)
	case strings.HasPrefix(d.Content, models.DocumentMagic):
		return models.ReadDocument(opened, options)
	case slices.ContainsFunc(dimodMagic, func(mark string) bool { return strings.HasPrefix(d.Content, mark) }):
		return nil, dimodBinary.refusal(name)
	case graphs.IsNumPy(d.Content):
		return d.readNumPy()
	}
	format := cmp.Or(strings.ToLower(options.Format), d.findOwnSyntax())
	if catalog.HasOwnSyntax(format) {
		return d.readAs(format)
	}
	if err := d.FindLayout(); err != nil {
		return nil, err
	}
	if options.Format != "" {
		return d.readAs(options.Format)
	}
	if err := d.refuseForeign(); err != nil {
		return nil, err
	}
	return d.detect()
}

// attempt parses the document in a format, and stops short of building the instance.
func (d *detector) attempt(format string) (*codec.Reader, error) {
	c, err := catalog.Lookup(format)
	if err != nil {
		return nil, err
	}
	r := codec.NewReader(d.Document, c, d.options)
	return r, r.Parse()
}

func (d *detector) readAs(format string) (*codec.Instance, error) {
	r, err := d.attempt(format)
	if err != nil {
		return nil, err
	}
	r.IsLast = true
	return r.Finish()
}

// readNumPy takes an array for a graph only if the user says so, or if it is symmetric with no diagonal.
func (d *detector) readNumPy() (*codec.Instance, error) {
	switch strings.ToLower(d.options.Format) {
	case "":
	case "npy", "matrix":
		return d.readAs("npy")
	case "qubo-matrix":
		return d.readAs("qubo-matrix")
	default:
		return nil, d.ask(0, errors.New("this is a NumPy array"), "npy", "qubo-matrix")
	}
	r, err := d.attempt("npy")
	if err != nil {
		return nil, err
	}
	symmetric := r.Builder.MergeDirections() || r.Entries == 0
	if r.DiagonalEntries > 0 || !symmetric {
		return nil, d.ask(0, errors.New("an array with a diagonal, or one that is not symmetric, may be a graph or a QUBO"), "npy", "qubo-matrix")
	}
	return r.Finish()
}

// withoutPacking drops .bz2 and .zip. The catalog does not, since cutwork reads those and never writes them.
func withoutPacking(name string) string {
	return strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(name), ".bz2"), ".zip")
}
