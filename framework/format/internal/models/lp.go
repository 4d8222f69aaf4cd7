package models

import (
	"fmt"
	"strings"

	"github.com/cutwork-dev/cutwork/framework/format/internal/codec"
	"github.com/cutwork-dev/cutwork/framework/format/internal/scan"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
)

// lpFile is a file in CPLEX's LP format, as it is being read.
type lpFile struct {
	algebra
	indexes map[string]model.Var
	scratch []model.Term    // reused for the terms of each constraint
	pair    [2]model.Factor // likewise for each product

	keyword        string // of the current section
	keywordIndent  int
	warnedOfUnused bool
}

type section int

const (
	noSection section = iota
	toMinimise
	toMaximise
	constraints
	bounds
	binaries
	integers
	unsupported
	endSection
)

var sections = func() map[string]section {
	all := map[string]section{}
	for s, spellings := range map[section]string{
		toMinimise:  "min,minimize,minimise,minimum",
		toMaximise:  "max,maximize,maximise,maximum",
		constraints: "subject to,such that,st,s.t.,st.,s.t,lazy constraints,user cuts",
		bounds:      "bound,bounds",
		binaries:    "bin,binary,binaries",
		integers:    "gen,general,generals,int,integer,integers",
		unsupported: "semi,semis,semi-continuous,sos,pwlobj,pwl,general constraints,general constraint,gencons,scenario",
		endSection:  "end",
	} {
		for spelling := range strings.SplitSeq(spellings, ",") {
			all[spelling] = s
		}
	}
	return all
}()

// heading returns the section that starts at the current token, and the length of its keyword.
// A keyword must start a line, and must not be the name of a row or of a variable.
func (f *lpFile) heading() (s section, length int) {
	if !f.startsLine || f.kind != nameToken || len(f.text) > len("minimize") { // the longest first word
		return noSection, 0
	}
	next := f.peek()
	if _, taken := f.indexes[f.text]; taken && next.kind != endOfFile || next.is(":") {
		return noSection, 0
	}
	switch word := strings.ToLower(f.text); {
	case word == "semi" && strings.HasPrefix(strings.ToLower(f.rest[:min(len(f.rest), len("-continuous"))]), "-continuous"):
		return unsupported, len("semi-continuous")
	case next.line == f.line && next.kind == nameToken && sections[word+" "+strings.ToLower(next.text)] != noSection:
		return sections[word+" "+strings.ToLower(next.text)], len(f.text) + strings.Index(f.rest, next.text) + len(next.text)
	case sections[word] > bounds && next.line == f.line && (next.kind == symbolToken || next.kind == relationToken): // as in "bin + x"
		return noSection, 0
	default:
		return sections[word], len(f.text)
	}
}

func (f *lpFile) inSection() bool {
	s, _ := f.heading()
	return s == noSection && f.kind != endOfFile
}

// IsLP reports whether a text starts as only an LP file does.
func IsLP(content string) bool {
	f := lpFile{algebra: algebra{tokens: newTokens(content, false)}}
	s, length := f.heading()
	if s != toMinimise && s != toMaximise && s != constraints {
		return false
	}
	f.rest = f.from[length:]
	f.advance()
	if f.startsLine {
		return true
	}
	label := f.label()
	return label != "" || len(f.text) > 0 && length > len("max") // "min max 1" could be an edge
}

// ReadLP reads and compiles a model in CPLEX's LP format.
func ReadLP(r *codec.Reader) error {
	f := &lpFile{algebra: algebra{tokens: newTokens(r.Content, false), draft: draft{reader: r}}, indexes: map[string]model.Var{}}
	for first := true; ; first = false {
		s, length := f.heading()
		keyword := f.from[:length]
		line := f.line
		switch {
		case f.kind == endOfFile:
			return f.errorAt(line, "the file stops before its End, so it may be cut short")
		case first && sections[strings.ToLower(f.text)] != noSection && f.peek().is(":"):
			return f.errorAt(line, "a heading such as %v has no colon after it", f.token)
		case first && s != toMinimise && s != toMaximise && s != constraints:
			return f.expected("Minimize, Maximize or Subject To")
		case !first && (s == toMinimise || s == toMaximise):
			return f.errorAt(line, "a model has one objective, which comes first")
		case first && s == toMaximise:
			f.model.Sense = maxcut.Maximize
		case first:
			f.model.Sense = maxcut.Minimize
		}
		f.keyword = keyword
		f.keywordIndent = f.column()
		f.rest = f.from[length:]
		f.advance()
		if s == endSection {
			break
		}
		if strings.EqualFold(keyword, "lazy constraints") && f.kind == numberToken && !f.startsLine && f.peek().startsLine {
			f.advance() // Gurobi's level of laziness
		}
		f.accept(":")
		for f.inSection() {
			if err := f.readStatement(s); err != nil {
				return f.withAdviceOnNames(err)
			}
		}
	}
	if f.kind != endOfFile {
		return f.expected("nothing after End")
	}
	f.dropHelpers()
	return f.declareAndCompile()
}

func (f *lpFile) readStatement(s section) error {
	switch s {
	case toMinimise, toMaximise:
		return f.readObjective()
	case constraints:
		return f.readConstraint()
	case bounds:
		return f.readBound()
	case binaries, integers:
		return f.readInteger(s == binaries)
	default:
		return f.errorAt(f.line, "cutwork cannot solve what stands under %s, such as %v; write it with binary variables and linear constraints", f.keyword, f.token)
	}
}

func (f *lpFile) readObjective() error {
	if strings.HasPrefix(strings.ToLower(f.from[:min(len(f.from), len("multi-objective"))]), "multi-objective") {
		return f.errorAt(f.line, "a model has one objective; weigh these into a sum")
	}
	start := f.from
	f.label()
	if err := f.readSum(&f.model.Objective); err != nil {
		return err
	}
	if f.inSection() {
		return f.expected("+ or - and a term, or a section such as Subject To")
	}
	f.readGLPKConstant(start[:len(start)-len(f.from)])
	return nil
}

// readGLPKConstant looks below an objective for the comment in which GLPK puts its constant.
func (f *lpFile) readGLPKConstant(objective string) {
	_, comment, _ := strings.Cut(objective, `\* constant term = `)
	number, _, _ := strings.Cut(comment, " ")
	if constant, err := maxcut.ParseDecimal(number); err == nil && f.model.Objective.Constant.Sign() == 0 {
		f.model.Objective.Constant = constant
		f.reader.Warn("took the objective's constant, %v, from the comment in which GLPK writes it", constant)
	}
}

// readSum adds terms to a sum, until something other than + or - follows one.
func (f *lpFile) readSum(sum *model.Objective) error {
	for first := true; ; first = false {
		coefficient, signed := f.sign()
		if !signed && (!first || f.kind == relationToken || !f.inSection()) {
			return nil
		}
		if f.kind == numberToken {
			n, err := f.number()
			if err != nil {
				return err
			}
			coefficient = coefficient.Mul(n)
			if !f.accept("*") && (f.kind != nameToken || !f.inSection() || f.peek().is(":")) {
				sum.Constant = sum.Constant.Add(coefficient)
				continue
			}
		}
		if f.accept("[") {
			if err := f.readProducts(sum, coefficient); err != nil {
				return err
			}
			continue
		}
		v, err := f.variable()
		if err != nil {
			return err
		}
		if f.is("*") || f.is("^") {
			return f.errorAt(f.line, "the product with %s must stand in square brackets, as in [ 2 x * y ] / 2", scan.Excerpt(f.columns[v].name))
		}
		sum.Terms = append(sum.Terms, v.Times(coefficient))
	}
}

// readProducts reads what follows a square bracket, with any "/ 2" after its end.
func (f *lpFile) readProducts(sum *model.Objective, factor maxcut.Decimal) error {
	pairs, monomials := len(sum.Products), len(sum.Monomials)
	for first := true; !f.accept("]"); first = false {
		m, err := f.readProduct(first)
		if err != nil {
			return err
		}
		addProduct(sum, m)
	}
	if f.accept("/") {
		if _, ok := f.acceptWhole(2, 2); !ok {
			return f.expected("2 after ] /")
		}
		factor = factor.Mul(codec.Half)
	}
	for i := pairs; i < len(sum.Products); i++ {
		sum.Products[i].Coefficient = sum.Products[i].Coefficient.Mul(factor)
	}
	for i := monomials; i < len(sum.Monomials); i++ {
		sum.Monomials[i].Coefficient = sum.Monomials[i].Coefficient.Mul(factor)
	}
	return nil
}

// readProduct reads a term such as "- 3 x ^ 2 * y". Its factors are valid until the next call, unless there are more than two.
func (f *lpFile) readProduct(first bool) (m model.Monomial, err error) {
	const mostPower = 64 // keeps a few bytes from claiming gigabytes
	var signed bool
	m.Coefficient, signed = f.sign()
	if !signed && !first {
		return m, f.expected("+, - or ] after a product")
	}
	if f.kind == numberToken {
		n, err := f.number()
		if err != nil {
			return m, err
		}
		m.Coefficient = m.Coefficient.Mul(n)
		f.accept("*")
	}
	m.Factors = f.pair[:0]
	for more := true; more; more = f.accept("*") {
		v, err := f.variable()
		if err != nil {
			return m, err
		}
		power, ok := 1, true
		if f.accept("^") {
			power, ok = f.acceptWhole(1, mostPower)
		}
		if !ok {
			return m, f.expected(fmt.Sprint("a power from 1 to ", mostPower))
		}
		for range power {
			m.Factors = append(m.Factors, model.Factor{Var: v})
		}
	}
	if len(m.Factors) < 2 {
		return m, f.expected("* and a variable, or ^ 2")
	}
	return m, nil
}

func (f *lpFile) acceptWhole(least, most int64) (int, bool) {
	n, whole := scan.WholeNumber(f.text)
	if f.kind != numberToken || !whole || n < least || n > most {
		return 0, false
	}
	f.advance()
	return int(n), true
}
