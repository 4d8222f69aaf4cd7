// Package config reads TOML files strictly, with errors that name the line.
package config

import (
	"cmp"
	"iter"
	"maps"
	"slices"
	"strings"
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
