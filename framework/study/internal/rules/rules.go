// Package rules holds what the loader of studies shares with the packages that write or make one.
package rules

import "errors"

// MaxFactors is the most factors of a factorial, which keeps it within the limit on variants.
const MaxFactors = 10

// SourceStudyFile is the source of a best known value from the table [best-known].
const SourceStudyFile = "the study file"

// ErrAreaOfGenerations refuses to measure the area under a budget of generations.
var ErrAreaOfGenerations = errors.New("the area needs a budget of work or of time, since generations differ in cost")

// KeysOfKind has the keys that a table [generate.NAME] of each kind needs, besides kind and weights.
var KeysOfKind = map[string][]string{
	"random":   {"vertices", "edges"},
	"toroidal": {"shape"},
	"planar":   {"vertices", "layers"},
	"dense":    {"vertices", "density"},
	"planted":  {"vertices", "edges", "noise"},

	"independent-set": {"vertices", "edges"},
	"colouring":       {"vertices", "edges", "colours"},
	"tour":            {"cities"},
}
