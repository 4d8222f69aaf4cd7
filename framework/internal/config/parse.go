package config

import (
	"errors"
	"strings"

	"github.com/BurntSushi/toml"
)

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

// ParseLoose reads one value from a command line. Text that is not valid TOML becomes [BareText].
func ParseLoose(file, text string) *Node {
	if root, err := Parse(file, "value = "+text); err == nil && len(root.Children) == 1 {
		return root.Child("value")
	}
	return &Node{Value: BareText(strings.TrimSpace(text))}
}
