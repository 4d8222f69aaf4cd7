package config

import (
	"encoding/json"
	"maps"
	"math"

	"github.com/cutwork-dev/cutwork/framework/operator"
)

// Schema is a JSON Schema, of draft 7, which is the newest that all TOML editors read.
type Schema map[string]any

// Key describes a key of a table. Validation and the editor's schema both use it, so they allow the same keys.
type Key struct {
	Name   string
	Schema Schema
	Help   string
}

// NewKey returns a key.
func NewKey(name string, schema Schema, help string) Key { return Key{name, schema, help} }

// Keys are all the keys of a table.
type Keys []Key

// Names returns the names of the keys.
func (keys Keys) Names() []string {
	names := make([]string, len(keys))
	for i, key := range keys {
		names[i] = key.Name
	}
	return names
}

// Table returns the schema of a table that has only these keys.
func (keys Keys) Table() Schema {
	properties := Schema{}
	for _, key := range keys {
		properties[key.Name] = key.Schema
		if key.Help != "" {
			properties[key.Name] = key.Schema.With("description", key.Help)
		}
	}
	return Schema{"type": "object", "properties": properties, "additionalProperties": false}
}

// With returns a copy of s with one more keyword.
func (s Schema) With(keyword string, value any) Schema {
	extended := Schema{}
	maps.Copy(extended, s)
	extended[keyword] = value
	return extended
}

// Document returns s as a file.
func (s Schema) Document(title string) ([]byte, error) {
	root := s.With("$schema", "http://json-schema.org/draft-07/schema#").With("title", title)
	document, err := json.MarshalIndent(root, "", "  ")
	return append(document, '\n'), err
}

// Schemas of the kinds of value that a [Table] reads.
var (
	Anything = Schema{}
	Text     = Schema{"type": "string"}
	Boolean  = Schema{"type": "boolean"}
	Names    = ListOf(Text)
	Time     = Schema{"type": []string{"string", "number"}, "examples": []string{"10s", "30m", "2h"}}
	Period   = OrFalse(Integer(operator.AtLeast(1)))
	Work     = Either(Integer(operator.Between(1, MaxWork)), Text)
)

// MaxWork is the largest budget of work. It takes weeks, and is still exact in any reader of JSON.
const MaxWork = 1e15

// Integer returns the schema of an integer in a range.
func Integer(within operator.Range) Schema { return Number(within).With("type", "integer") }

// Number returns the schema of a number in a range.
func Number(within operator.Range) Schema {
	s := Schema{"type": "number"}
	for keyword, bound := range map[string]float64{"minimum": within.Min, "maximum": within.Max} {
		if within != (operator.Range{}) && !math.IsInf(bound, 0) {
			s[keyword] = bound
		}
	}
	return s
}

// Choice returns the schema of a string that must be one of the choices.
func Choice[T ~string](choices ...T) Schema { return Schema{"enum": choices} }

// ListOf returns the schema of a list.
func ListOf(item Schema) Schema { return Schema{"type": "array", "items": item} }

// TableOf returns the schema of a table whose keys the user names.
func TableOf(value Schema) Schema { return Schema{"type": "object", "additionalProperties": value} }

// Either returns the schema of a value that matches at least one of the schemas.
func Either(schemas ...Schema) Schema { return Schema{"anyOf": schemas} }

// OrFalse returns the schema of a rule that false switches off.
func OrFalse(rule Schema) Schema { return Either(rule, Schema{"const": false}) }
