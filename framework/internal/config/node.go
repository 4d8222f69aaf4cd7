// Package config reads TOML files strictly, with errors that name the line.
package config

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/BurntSushi/toml"
)

// Node is a TOML value that remembers where it was written.
type Node struct {
	Value    any
	Children map[string]*Node // not nil exactly when the value is a table

	File  string
	Line  func() int // a function, because it costs a pass over the file and only errors need it
	Layer int        // lowest for the base pipeline, highest for the overrides

	position int // the key's order in its file, from 1

	// LeftOver marks a key of a step whose operator a later layer has replaced.
	// Such a key is not an error if it does not apply to the new operator.
	LeftOver bool
}

// Parse returns the root table of a document.
func Parse(file, content string) (*Node, error) {
	var root toml.Primitive
	meta, err := toml.Decode(content, &root)
	if syntax, ok := errors.AsType[toml.ParseError](err); ok {
		return nil, &Error{File: file, Line: syntax.Position.Line, Err: explain(syntax, content)}
	}
	if err != nil {
		return nil, &Error{File: file, Err: err}
	}
	n, err := newNode(file, &meta, root)
	if err != nil {
		return nil, err
	}
	for position, path := range meta.Keys() {
		at := n
		for _, key := range path {
			at = at.Child(key)
			if at != nil && at.position == 0 {
				at.position = position + 1
			}
		}
	}
	return n, nil
}

func newNode(file string, meta *toml.MetaData, primitive toml.Primitive) (*Node, error) {
	n := &Node{File: file}
	n.Line = func() int {
		if line := lineOf(meta, primitive); line > 0 {
			return line
		}
		return n.firstChildLine() // a table made by a dotted key has no line of its own
	}
	if err := meta.PrimitiveDecode(primitive, &n.Value); err != nil {
		return nil, &Error{File: file, Err: err}
	}
	if _, isTable := n.Value.(map[string]any); !isTable {
		return n, nil
	}
	var children map[string]toml.Primitive
	if err := meta.PrimitiveDecode(primitive, &children); err != nil {
		return nil, &Error{File: file, Err: err}
	}
	n.Children = map[string]*Node{}
	for key, child := range children {
		var err error
		n.Children[key], err = newNode(file, meta, child)
		if err != nil {
			return nil, err
		}
	}
	return n, nil
}

// lineOf finds a value's line by failing to decode it: the library gives
// positions only in errors.
func lineOf(meta *toml.MetaData, primitive toml.Primitive) int {
	failure, _ := errors.AsType[toml.ParseError](meta.PrimitiveDecode(primitive, &undecodable{}))
	return failure.Position.Line
}

// undecodable is a target into which every value fails to decode.
type undecodable struct{}

func (*undecodable) UnmarshalTOML(any) error { return errors.ErrUnsupported }

func (n *Node) firstChildLine() int {
	for _, key := range n.Keys() {
		if child := n.Children[key]; child.File == n.File {
			return child.Line()
		}
	}
	return 0
}

// Keys returns a table's keys in the order in which they were written.
func (n *Node) Keys() []string {
	if n == nil {
		return nil
	}
	return slices.SortedFunc(maps.Keys(n.Children), func(a, b string) int {
		x, y := n.Children[a], n.Children[b]
		return cmp.Or(x.Layer-y.Layer, x.position-y.position, cmp.Compare(a, b))
	})
}

// Child returns the node at a key, or nil. A nil node has no children.
func (n *Node) Child(key string) *Node {
	if n == nil {
		return nil
	}
	return n.Children[key]
}

// IsTable reports whether n is present and is a table.
func (n *Node) IsTable() bool { return n != nil && n.Children != nil }

// Walk visits n and all below it.
func (n *Node) Walk(visit func(*Node)) {
	visit(n)
	for _, child := range n.Children {
		child.Walk(visit)
	}
}

// ErrorAt returns an error that points at n.
func (n *Node) ErrorAt(step string, err error) *Error {
	return &Error{File: n.File, Line: n.Line(), Step: step, Err: err}
}

// Latest returns the node of the highest layer, or the first such node. When values
// conflict, the error points at this one, because the user wrote it most recently.
func Latest(nodes ...*Node) *Node {
	var found *Node
	for _, n := range nodes {
		if n != nil && (found == nil || n.Layer > found.Layer) {
			found = n
		}
	}
	return found
}

// BareText is an override's value that is not valid TOML. It is read as a string
// or as a comma-separated list of names, so that a shell user needs no quotes.
type BareText string

// Plain returns n's value as a Go value of the TOML library.
func (n *Node) Plain() any {
	if text, ok := n.Value.(BareText); ok {
		return string(text)
	}
	return n.Value
}

// StringOf returns n's value if it is a string, or else "".
func StringOf(n *Node) string {
	text, _ := n.Plain().(string)
	return text
}

// NamesOf returns n's value if it is a list of strings. A nil node is an empty list.
func NamesOf(n *Node) (names []string, ok bool) {
	if n == nil {
		return nil, true
	}
	if text, ok := n.Value.(BareText); ok {
		return strings.FieldsFunc(string(text), func(r rune) bool { return strings.ContainsRune("[], ", r) }), true
	}
	items, ok := n.Value.([]any)
	for _, item := range items {
		name, isString := item.(string)
		if !isString {
			return nil, false
		}
		names = append(names, name)
	}
	return names, ok
}

// Literal returns a value as TOML writes it on one line.
func Literal(value any) string {
	switch value := value.(type) {
	case bool, int, int64: // the encoder takes longer over a pipeline than the search over a small instance
		return fmt.Sprint(value)
	case string:
		if !strings.ContainsFunc(value, func(c rune) bool { return c < ' ' || c > '~' }) {
			return strconv.Quote(value)
		}
	case map[string]any:
		var pairs []string
		for _, key := range slices.Sorted(maps.Keys(value)) {
			pairs = append(pairs, Literal(key)+" = "+Literal(value[key]))
		}
		return "{ " + strings.Join(pairs, ", ") + " }"
	}
	line, err := toml.Marshal(map[string]any{"v": value})
	if err != nil {
		panic(err) // the value came from TOML
	}
	return strings.TrimSpace(strings.TrimPrefix(string(line), "v = "))
}

// Leaves yields every value below n that is not a table, with its dotted path.
// The keys a.b and "a.b" have the same path.
func (n *Node) Leaves() iter.Seq2[string, *Node] {
	return func(yield func(string, *Node) bool) {
		for _, key := range n.Keys() {
			child := n.Child(key)
			if !child.IsTable() && !yield(key, child) {
				return
			}
			for path, leaf := range child.Leaves() {
				if !yield(key+"."+path, leaf) {
					return
				}
			}
		}
	}
}

// ParseLoose reads one value from a command line. Text that is not valid TOML becomes [BareText].
func ParseLoose(file, text string) *Node {
	if root, err := Parse(file, "value = "+text); err == nil && len(root.Children) == 1 {
		return root.Child("value")
	}
	return &Node{Value: BareText(strings.TrimSpace(text))}
}
