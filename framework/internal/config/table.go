package config

import (
	"fmt"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/internal/suggest"
	"github.com/cutwork-dev/cutwork/framework/operator"
)

// Faults keeps the first error, so that a caller can read many keys and check for an error once.
type Faults struct{ First *Error }

// Add records an error at a node.
func (f *Faults) Add(at *Node, step string, err error) {
	if f.First == nil {
		f.First = at.ErrorAt(step, err)
	}
}

// Table reads typed values from a TOML table. If a value is invalid, its getter
// records the error in Faults and returns the fallback.
type Table struct {
	*Faults
	Node   *Node  // nil if the table is absent
	Prefix string // before a key in messages, such as "stop."
	Step   string
}

// Has reports whether the key is present.
func (t Table) Has(key string) bool { return t.Node.Child(key) != nil }

// Failf records an error at a key, or at the table if it lacks that key.
func (t Table) Failf(key, format string, args ...any) {
	at := t.Node.Child(key)
	if at == nil {
		at = t.Node
	}
	t.Add(at, t.Step, fmt.Errorf(format, args...))
}

// Allow records an error for any key other than the given ones.
func (t Table) Allow(keys ...string) {
	for _, key := range t.Node.Keys() {
		if !slices.Contains(keys, key) {
			t.Failf(key, "there is no key %q%s", t.Prefix+key, suggest.Hint(key, keys))
		}
	}
}

// Table returns the table at a key, which may be absent.
func (t Table) Table(key string) Table {
	child := t.Node.Child(key)
	if child != nil && !child.IsTable() {
		t.Failf(key, "%s%s must be a table, not %s", t.Prefix, key, suggest.Describe(child.Plain()))
		child = nil
	}
	return Table{Faults: t.Faults, Node: child, Prefix: t.Prefix + key + ".", Step: t.Step}
}

func read[T any](t Table, key string, fallback T, param operator.Param) T {
	if !t.Has(key) {
		return fallback
	}
	param.Name = t.Prefix + key
	value, err := param.Check(t.Node.Child(key).Plain())
	if err != nil {
		t.Failf(key, "%w", err)
		return fallback
	}
	return value.(T)
}

// Integer reads an integer.
func (t Table) Integer(key string, fallback int, within operator.Range) int {
	return read(t, key, fallback, operator.Param{Kind: operator.KindInt, Range: within})
}

// Number reads a finite number.
func (t Table) Number(key string, fallback float64, within operator.Range) float64 {
	return read(t, key, fallback, operator.Param{Kind: operator.KindFloat, Range: within})
}

// Boolean reads true or false.
func (t Table) Boolean(key string, fallback bool) bool {
	return read(t, key, fallback, operator.Param{Kind: operator.KindBool})
}

// Text reads a string, which is empty if absent.
func (t Table) Text(key string) string {
	return read(t, key, "", operator.Param{Kind: operator.KindString})
}

// OneOf reads a string that must be one of the choices. The first is the default.
func OneOf[T ~string](t Table, key string, choices ...T) T {
	param := operator.Param{Kind: operator.KindString}
	for _, choice := range choices {
		param.Choices = append(param.Choices, string(choice))
	}
	return T(read(t, key, string(choices[0]), param))
}

// Names reads a list of strings.
func (t Table) Names(key string) []string {
	names, ok := NamesOf(t.Node.Child(key))
	if !ok {
		t.Failf(key, `%s%s must be a list of names, as in ["a", "b"]`, t.Prefix, key)
	}
	return names
}

// IsActive reports whether a rule is present and not switched off with false.
func (t Table) IsActive(key string) bool {
	return t.Has(key) && t.Node.Child(key).Value != any(false)
}

// Period reads a number of generations. It returns 0 if the key is absent or false.
func (t Table) Period(key string) int {
	if !t.IsActive(key) {
		return 0
	}
	return t.Integer(key, 0, operator.AtLeast(1))
}

// ParseValue reads a value that may be written as a number or as a string.
func ParseValue[T any](t Table, key string, parse func(string) (T, error)) T {
	written := t.Node.Child(key).Plain()
	switch written.(type) {
	case []any, []map[string]any, map[string]any:
		t.Failf(key, "%s%s must be a number or a string, not %s", t.Prefix, key, suggest.Describe(written))
	}
	value, err := parse(fmt.Sprint(written))
	if err != nil {
		t.Failf(key, "%s%s: %w", t.Prefix, key, err)
	}
	return value
}

// List returns the items at a key, or nil if it holds no list.
func (t Table) List(key string) (items []any) {
	if t.Has(key) {
		items, _ = t.Node.Child(key).Value.([]any)
	}
	return items
}
