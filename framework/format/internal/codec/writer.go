package codec

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/cutwork-dev/cutwork/framework/format/internal/scan"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// Half is 0.5.
var Half, _ = maxcut.ParseDecimal("0.5")

// Source is a problem to write, with the names of its variables.
type Source struct {
	*maxcut.Problem
	Labels []string           // nil if the variables are simply numbered
	Label  func(v int) string // gives a numbered variable its number

	TypedLabels []json.RawMessage // may be nil
}

// Write writes a problem in a format, and returns notes on what the format cannot hold.
func Write(out io.Writer, c Codec, source Source) (notes []string, err error) {
	if c.HoldsIsing && source.Kind() == maxcut.KindIsing {
		c.Kind = maxcut.KindIsing
	}
	w := &Writer{Codec: c, Out: bufio.NewWriter(out), Source: source, Variables: source.NumVariables()}
	w.convertTerms()
	if err := c.Write(w); err != nil {
		return nil, err
	}
	return w.notes, w.Out.Flush()
}

// Writer holds a problem's terms, converted to the kind and the sense of a format.
type Writer struct {
	Codec
	Out       *bufio.Writer
	Source    Source
	Variables int
	Terms     []maxcut.Term
	Constant  maxcut.Decimal
	notes     []string
}

// Note tells the user of something that the format cannot hold.
func (w *Writer) Note(format string, args ...any) {
	w.notes = append(w.notes, fmt.Sprintf(format, args...))
}

// convertTerms converts the source's terms to the format, and notes what that loses.
func (w *Writer) convertTerms() {
	in := w.Source
	terms, constant := in.Terms(w.Kind)
	sign := maxcut.Int(int64(in.Sense().Sign() * w.Sense.Sign()))
	relation := "plus"
	if sign.Sign() < 0 {
		relation = "minus"
		w.Note("the %s format asks for a %simum, so every coefficient is negated", w.Name, w.Sense)
	}
	w.Constant = constant.Mul(sign)
	if constant.Sign() != 0 && !w.HasConstant {
		w.Note("the %s format holds no constant: the original objective is %v %s the file's", w.Name, constant, relation)
	}
	if w.Kind == maxcut.KindCut && in.Kind() != maxcut.KindCut {
		w.Variables++
		w.Note("the last vertex, %s, is new: a variable is 1 where its vertex lies across the cut from that one", w.Label(w.Variables-1))
	}
	if in.Labels != nil && !w.HasLabels {
		w.Note("the %s format holds no labels, so the vertices are numbered in their order, starting with %s", w.Name, scan.Excerpt(in.Labels[0]))
	}

	for i, t := range terms {
		terms[i].Coefficient = t.Coefficient.Mul(sign)
		if w.CountsTwice && t.I != t.J {
			terms[i].Coefficient = terms[i].Coefficient.Mul(Half)
		}
	}
	w.Terms = terms
}

// Label returns a variable's name. The extra vertex of a QUBO that is written as a graph gets the next free number.
func (w *Writer) Label(v int) string {
	if v < w.Source.NumVariables() {
		return w.Source.Label(v)
	}
	if !w.HasLabels {
		return strconv.Itoa(v + 1)
	}
	last, _ := scan.PlainInteger(w.Source.Label(v - 1))
	for slices.Contains(w.Source.Labels, strconv.FormatInt(last+1, 10)) {
		last++
	}
	return strconv.FormatInt(last+1, 10)
}

// Line writes fields with spaces between. A failure is reported when the buffer is flushed.
func (w *Writer) Line(fields ...any) { fmt.Fprintln(w.Out, fields...) }

// WriteEntries writes a line "i j value" for each term, after a prefix.
func (w *Writer) WriteEntries(prefix string) {
	first := w.firstIndex()
	for _, t := range w.Terms {
		fmt.Fprintf(w.Out, "%s%d %d %v\n", prefix, t.I+first, t.J+first, t.Coefficient)
	}
}

// ByVertex returns the terms at each vertex, turned so that I is that vertex.
func (w *Writer) ByVertex() [][]maxcut.Term {
	lists := make([][]maxcut.Term, w.Variables)
	for _, t := range w.Terms {
		lists[t.I] = append(lists[t.I], t)
		lists[t.J] = append(lists[t.J], maxcut.Term{I: t.J, J: t.I, Coefficient: t.Coefficient})
	}
	return lists
}

// Unused returns the variables that are in no term.
func (w *Writer) Unused() (variables []int) {
	touched := make([]bool, w.Variables)
	for _, t := range w.Terms {
		touched[t.I], touched[t.J] = true, true
	}
	for v := range touched {
		if !touched[v] {
			variables = append(variables, v)
		}
	}
	return variables
}

// LinearAndPairs returns the linear coefficient of each variable, and the terms of two variables.
func (w *Writer) LinearAndPairs() (linear []maxcut.Decimal, pairs []maxcut.Term) {
	linear = make([]maxcut.Decimal, w.Variables)
	for _, t := range w.Terms {
		if t.I == t.J {
			linear[t.I] = t.Coefficient
		} else {
			pairs = append(pairs, t)
		}
	}
	return linear, pairs
}

// WithoutExponent returns a number with every zero written out. dimod, for one, silently skips a line that has an exponent.
func WithoutExponent(d maxcut.Decimal) string {
	digits, power, _ := strings.Cut(d.String(), "e")
	exponent, _ := strconv.Atoi(power)
	if exponent >= 0 {
		return digits + strings.Repeat("0", exponent)
	}
	magnitude := strings.TrimPrefix(digits, "-")
	sign := strings.TrimSuffix(digits, magnitude)
	return sign + "0." + strings.Repeat("0", -exponent-len(magnitude)) + magnitude
}
