package models

import (
	"strings"

	"github.com/cutwork-dev/cutwork/framework/format/internal/scan"
	"github.com/cutwork-dev/cutwork/framework/model"
)

// readConstraint reads "name: sum <= number". A range has a number and a relation before the sum too.
func (f *lpFile) readConstraint() error {
	line := f.line
	name := constraintName(f.label(), line)
	left, leftRelation, hasLeft := f.leftLimit()

	sum := model.Objective{Terms: f.scratch[:0]}
	if err := f.readSum(&sum); err != nil {
		return err
	}
	f.scratch = sum.Terms
	c := constraintOf(name, sum)

	require := func(relation model.Relation, l limit) error {
		if l.infinite == 0 {
			c.Relation = relation
			c.Bound = l.value.Sub(sum.Constant)
			f.require(c, line)
			return nil
		}
		alwaysHolds := relation == model.AtMost && l.infinite > 0 || relation == model.AtLeast && l.infinite < 0
		if !alwaysHolds {
			return f.errorAt(line, "no sum of the constraint %s can be %s an infinity of that sign", scan.Excerpt(name), relation)
		}
		return nil
	}
	if hasLeft {
		if err := require(leftRelation, left); err != nil {
			return err
		}
		if f.kind != relationToken {
			return nil
		}
	}
	right, relation, err := f.rightLimit("+ or - and a term, or <=, >= or = and a number")
	switch {
	case err != nil:
		return err
	case strings.HasPrefix(f.from, "->") || strings.HasPrefix(f.from, "<->"):
		return f.errorAt(line, "the constraint %s is an indicator, which cutwork does not take; write it with a big M", scan.Excerpt(name))
	case !f.startsLine && f.kind != endOfFile && !f.peek().is(":"):
		return f.errorAt(f.line, "the constraint %s must end with its number, and goes on with %v; move every variable to the left",
			scan.Excerpt(name), f.token)
	}
	return require(relation, right)
}

func isInfinity(word string) bool {
	return strings.EqualFold(word, "inf") || strings.EqualFold(word, "infinity")
}

func (f *lpFile) limit() (l limit, err error) {
	sign, _ := f.sign()
	if f.kind == nameToken && isInfinity(f.text) {
		f.advance()
		return limit{infinite: sign.Sign()}, nil
	}
	l.value, err = f.number()
	return limit{value: l.value.Mul(sign)}, err
}

// leftLimit moves past a number and a relation, if a variable follows them.
// It turns the relation round, so that "3 <= x" gives 3 and >=.
func (f *lpFile) leftLimit() (l limit, relation model.Relation, found bool) {
	start := f.tokens
	f.sign()
	if (f.kind == numberToken || isInfinity(f.text)) && f.peek().kind == relationToken {
		f.tokens = start
		l, err := f.limit()
		relation = reversed(f.relation())
		f.advance()
		ahead := f.tokens
		ahead.sign()
		if err == nil && (ahead.kind != numberToken || ahead.peek().kind == nameToken && !ahead.peek().startsLine) {
			return l, relation, true
		}
	}
	f.tokens = start
	return limit{}, "", false
}

func reversed(relation model.Relation) model.Relation {
	switch relation {
	case model.AtMost:
		return model.AtLeast
	case model.AtLeast:
		return model.AtMost
	}
	return relation
}

// rightLimit moves past a relation and a number.
func (f *lpFile) rightLimit(expected string) (l limit, relation model.Relation, err error) {
	if f.kind != relationToken {
		return l, "", f.expected(expected)
	}
	relation = f.relation()
	f.advance()
	l, err = f.limit()
	return l, relation, err
}
