package graphs

import (
	"strings"

	"codeberg.org/sbinet/npyio/npy"
	"gonum.org/v1/gonum/mat"

	"github.com/cutwork-dev/cutwork/framework/format/internal/codec"
	"github.com/cutwork-dev/cutwork/framework/internal/memory"
	"github.com/cutwork-dev/cutwork/framework/internal/text"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// IsNumPy reports whether a file is a NumPy array, or an archive of several.
func IsNumPy(content string) bool {
	return strings.HasPrefix(content, NumPyMagic) || strings.HasPrefix(content, text.ZipMagic)
}

// ReadNumPy reads a square array, or a sparse matrix that SciPy has saved.
func ReadNumPy(r *codec.Reader) error {
	if strings.HasPrefix(r.Content, text.ZipMagic) {
		return readSciPy(r)
	}
	square, err := parseNumbers(r.Content)
	if err != nil {
		return r.ErrorfAt(0, "%w", err)
	}
	if len(square.shape) != 2 || square.shape[0] != square.shape[1] {
		return r.ErrorfAt(0, "the array has the shape %v, and must be square", square.shape)
	}
	n := square.shape[0]
	if err := r.SetSize(n); err != nil {
		return err
	}
	for at := range n * n {
		row, column := at/n, at%n
		if square.byColumns {
			row, column = column, row
		}
		if err := addElement(r, row, column, square, at); err != nil {
			return err
		}
	}
	return nil
}

// addElement adds the number at some place of an array as an entry, unless it is 0.
func addElement(r *codec.Reader, row, column int, values array, at int) error {
	bits := values.bits(at)
	if bits == 0 {
		return nil
	}
	value, err := maxcut.ParseDecimal(FormatNumPy(values.kind, bits))
	if err != nil {
		return r.ErrorfAt(0, "the entry [%d, %d]: %w", row, column, err)
	}
	if value.Sign() == 0 {
		return nil
	}
	return r.Add(row, column, value)
}

// WriteNumPy writes a symmetric array of float64.
func WriteNumPy(w *codec.Writer) error {
	if err := checkSquare(w); err != nil {
		return err
	}
	if err := memory.Check("the array", 8*float64(w.Variables)*float64(w.Variables)); err != nil {
		return err
	}
	square := mat.NewDense(w.Variables, w.Variables, nil)
	exact := true
	for _, t := range w.Terms {
		f := t.Coefficient.Float64()
		square.Set(t.I, t.J, f)
		square.Set(t.J, t.I, f)
		back, _ := maxcut.Float(f)
		exact = exact && back.Cmp(t.Coefficient) == 0
	}
	if !exact {
		w.Note("the npy format holds float64, so some weights lose digits")
	}
	return npy.Write(w.Out, square)
}
