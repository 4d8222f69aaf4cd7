package models

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"github.com/cutwork-dev/cutwork/framework/format/internal/scan"
	"github.com/cutwork-dev/cutwork/framework/model"
)

// variable reads the name of a variable, and adds the variable if it is new.
func (f *lpFile) variable() (model.Var, error) {
	if f.kind != nameToken {
		return 0, f.expected("a variable")
	}
	v, known := f.indexes[f.text]
	if !known {
		v = model.Var(len(f.columns))
		f.indexes[f.text] = v
		f.columns = append(f.columns, newColumn(f.text, f.line))
	}
	f.advance()
	return v, f.countTerm(f.line)
}

func (f *lpFile) readBound() error {
	left, relation, hasLeft := f.leftLimit()
	v, err := f.variable()
	if err != nil {
		return err
	}
	c := &f.columns[v]
	c.bound(relation, left)
	switch {
	case !f.startsLine && strings.EqualFold(f.text, "free"):
		c.lower, c.upper = limit{infinite: -1}, limit{infinite: 1}
		f.advance()
	case !hasLeft || f.kind == relationToken:
		right, relation, err := f.rightLimit("<=, >= or = and a number, or free")
		c.bound(relation, right)
		return err
	}
	return nil
}

func (c *column) bound(relation model.Relation, l limit) {
	if relation == model.AtLeast || relation == model.Equal {
		c.lower = l
	}
	if relation == model.AtMost || relation == model.Equal {
		c.upper = l
	}
}

// readInteger reads a name under Binary or General. It watches for a heading that
// passes for a name, which would leave the names below it in the wrong section.
func (f *lpFile) readInteger(binary bool) error {
	line := f.line
	known := len(f.columns)
	mayBeHeading := f.looksLikeHeading()
	v, err := f.variable()
	if err != nil {
		return err
	}
	c := &f.columns[v]
	if mayBeHeading || c.integer && sections[strings.ToLower(c.name)] != noSection {
		return f.errorAt(line, "%s is both a variable and the heading of a section; rename the variable", scan.Excerpt(c.name))
	}
	if len(f.columns) > known && !f.warnedOfUnused {
		f.warnedOfUnused = true
		f.reader.Warn("took %s on line %d for a variable, though nothing above names it; if it is a heading, check its spelling", scan.Excerpt(c.name), line)
	}
	c.line = line
	c.integer = true
	c.binary = c.binary || binary
	return nil
}

// column returns the number of bytes between the start of its line and the current token.
func (f *lpFile) column() int {
	before := f.reader.Content[:len(f.reader.Content)-len(f.from)]
	return len(before) - 1 - strings.LastIndexByte(before, '\n')
}

// looksLikeHeading reports whether the current token is a keyword that is set just as this section's heading is.
func (f *lpFile) looksLikeHeading() bool {
	if !f.startsLine || sections[strings.ToLower(f.text)] == noSection {
		return false
	}
	sameCase := unicode.IsUpper(rune(f.text[0])) == unicode.IsUpper(rune(f.keyword[0]))
	return sameCase && f.peek().startsLine && f.column() == f.keywordIndent
}

// splitName matches a word that was probably meant as one name.
var splitName = regexp.MustCompile(`^[\pL_](?:[^<>=]*?[\pL\pN_])?([-:])[\pL\pN_]`)

// withAdviceOnNames explains an error that a forbidden character in a name may have caused.
func (f *lpFile) withAdviceOnNames(err error) error {
	const blanks = " \t\n"
	content := f.reader.Content
	at := len(content) - len(f.from)
	word := content[1+strings.LastIndexAny(content[:at], blanks) : at+max(0, strings.IndexAny(f.from, blanks))]
	match := splitName.FindStringSubmatch(word)
	if match == nil {
		return err
	}
	return scan.WithAdvice(err, fmt.Sprintf("if %s is a name, it holds a %q, which the LP format forbids; rename it, or write MPS", scan.Excerpt(word), match[1]))
}
