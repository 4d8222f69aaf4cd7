// Package format reads and writes instance and solution files.
//
// Readers take text as people save it: in UTF-8, UTF-16 or Windows-1252, with
// any line ends and separators, perhaps packed. Where a file could mean two
// things they stop and name the option that decides. docs/formats.md has the rules.
package format

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/cutwork-dev/cutwork/framework/format/internal/catalog"
	"github.com/cutwork-dev/cutwork/framework/format/internal/codec"
	"github.com/cutwork-dev/cutwork/framework/format/internal/detect"
	"github.com/cutwork-dev/cutwork/framework/format/internal/scan"
	"github.com/cutwork-dev/cutwork/framework/internal/suggest"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
)

// Options say how to read an instance. The zero value detects everything. Messages
// refer to an option by its flag on the command line, which has the same name.
type Options struct {
	Format string       `json:"format,omitempty"` // one of [Names]
	Sense  maxcut.Sense `json:"sense,omitempty"`  // in place of the format's own
	// Problem picks one of a file that holds several, from 1.
	Problem int `json:"problem,omitempty"`
	// Weight names the column of an edge table that holds the weights, or is "none".
	Weight string `json:"weight,omitempty"`
	// Header is "yes" or "no": whether the first row of an edge table names its columns.
	Header string `json:"header,omitempty"`
	// Decimal is "point" or "comma". The other mark may then group thousands.
	Decimal string `json:"decimal,omitempty"`
	// Separator is "comma", "semicolon", "bar", "tab" or "space".
	Separator string `json:"separator,omitempty"`
	// Vartype is "binary" or "spin", for a coo file that does not say.
	Vartype string `json:"vartype,omitempty"`
	// Labels names the attribute of GraphML's nodes that holds their labels, in place of their ids.
	Labels string `json:"labels,omitempty"`
	// Compile may be nil. It fixes variables in any instance, and sets the penalties and the tolerance of a model.
	Compile *model.Options `json:"-"`
}

// Check reports an option that has no meaning.
func (o Options) Check() error {
	if o.Format != "" {
		if _, err := catalog.Lookup(o.Format); err != nil {
			return err
		}
	}
	options := []struct {
		name, value string
		choices     []string
	}{
		{"sense", string(o.Sense), []string{"max", "min"}},
		{"header", o.Header, []string{"yes", "no"}},
		{"decimal", o.Decimal, []string{"point", "comma"}},
		{"vartype", strings.ToLower(o.Vartype), []string{"binary", "spin"}},
		{"separator", o.Separator, slices.Sorted(maps.Keys(scan.Separators))},
	}
	for _, option := range options {
		if option.value != "" && !slices.Contains(option.choices, option.value) {
			return fmt.Errorf("%s cannot be %q%s", option.name, option.value, suggest.Hint(option.value, option.choices))
		}
	}
	if o.Problem < 0 {
		return fmt.Errorf("problems count from 1, so there is no problem %d", o.Problem)
	}
	return nil
}

// Names returns the names of the instance formats.
func Names() (names []string) { return catalog.Names() }

// ByExtension returns the format that a file's name suggests, or "".
func ByExtension(name string) string { return catalog.ByExtension(name) }

// ReadFile reads the instance in a file.
func ReadFile(path string, options Options) (*Instance, error) {
	return readPath(path, func(r io.Reader) (*Instance, error) { return Read(r, path, options) })
}

func readPath[T any](path string, read func(io.Reader) (*T, error)) (*T, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, errorIn(path, err)
	}
	defer file.Close()
	return read(file)
}

// Read reads an instance. The name appears in messages, and its extension
// settles what the content leaves open.
func Read(r io.Reader, name string, options Options) (*Instance, error) {
	if err := options.Check(); err != nil {
		return nil, err
	}
	found, err := detect.Read(r, name, codec.Options(options))
	if err != nil {
		return nil, exported(err)
	}
	instance := &Instance{Name: name, Problem: found.Problem, Labels: found.Labels, typedLabels: found.TypedLabels}
	if found.Compiled != nil {
		instance = FromModel(name, found.Compiled)
	}
	instance.Format = found.Format
	instance.Warnings = found.Warnings

	compiling := cmp.Or(options.Compile, &model.Options{})
	if compiling.Penalty.Sign() != 0 && instance.Compiled == nil {
		return nil, errorIn(name, fmt.Errorf("--penalty is for the constraints of a model, and the %s format has none", instance.Format))
	}
	if compiling.Tolerance != nil && instance.Compiled == nil {
		return nil, errorIn(name, fmt.Errorf("--tolerance is for the constraints of a model, and the %s format has none", instance.Format))
	}
	if len(compiling.Fixed) > 0 && instance.Compiled == nil {
		if err := instance.Fix(compiling.Fixed); err != nil {
			return nil, err
		}
	}
	return instance, nil
}
