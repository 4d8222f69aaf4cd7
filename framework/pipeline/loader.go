package pipeline

import (
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cutwork-dev/cutwork/framework/internal/config"
	"github.com/cutwork-dev/cutwork/framework/internal/suggest"
	"github.com/cutwork-dev/cutwork/framework/operator"
)

// Error is a fault in a pipeline or in an override. Its fields are File, Line
// (0 if no one line is at fault), Step (empty if no one step is) and the cause, Err.
type Error = config.Error

// Loader makes plans.
type Loader struct {
	// Operators resolves each step's `use`.
	Operators operator.Catalog
	// Builtins holds a file NAME.toml for each built-in pipeline. It may be nil.
	// A folder earlier/RELEASE in it holds those that were different then.
	Builtins fs.FS
}

// Load returns the built-in pipeline of that name, or else the one in the
// file at that path. Each override has the form "step.mutate.rate=0.05".
//
// An override of one stop rule leaves the others in force, such as the
// pipeline's time limit. Package solver replaces them all, as the command's flags do.
func (l Loader) Load(nameOrPath string, overrides ...string) (*Plan, error) {
	src, err := config.Open(l.Builtins, "pipeline", nameOrPath, ".")
	if err != nil {
		return nil, &Error{File: nameOrPath, Err: err}
	}
	return l.load(nameOrPath, src, overrides)
}

// Parse is like [Loader.Load] for a pipeline held in a string. It acts as if
// the string were in a file of the given name, which need not exist.
func (l Loader) Parse(name, content string, overrides ...string) (*Plan, error) {
	src, err := config.Source{Label: name, Folder: filepath.Dir(name)}.Read(strings.NewReader(content))
	if err != nil {
		return nil, &Error{File: name, Err: err}
	}
	return l.load(name, src, overrides)
}

// BuiltinNames returns the names of the built-in pipelines, in order.
func (l Loader) BuiltinNames() []string { return config.BuiltinNames(l.Builtins) }

func (l Loader) load(name string, src config.Source, overrides []string) (*Plan, error) {
	doc := document{rivals: map[string]*document{}}
	if err := l.addFile(&doc, src, nil); err != nil {
		return nil, err
	}
	// The overrides form one layer, so that their order does not matter.
	var layer *config.Node
	for _, override := range overrides {
		parsed, err := parseOverride(override)
		if err != nil {
			return nil, err
		}
		layer = merge(layer, parsed)
	}
	if layer != nil {
		if err := l.addLayer(&doc, layer, config.Source{Folder: "."}); err != nil {
			return nil, err
		}
	}

	plan, err := resolve(&doc, l.Operators, src.Label)
	if err != nil {
		return nil, err
	}
	plan.Name = strings.TrimSuffix(filepath.Base(name), ".toml")
	plan.loader = l
	plan.source = src
	plan.overrides = slices.Clone(overrides)
	return plan, nil
}

// addFile adds what src extends, and then src. The chain holds the files that led to it.
func (l Loader) addFile(doc *document, src config.Source, chain []config.Source) error {
	root, err := config.Parse(src.Label, src.Content)
	if err != nil {
		return err
	}
	if extends := root.Child("extends"); extends != nil {
		if err := l.addBase(doc, extends, append(chain, src)); err != nil {
			return err
		}
	}
	return l.addLayer(doc, root, src)
}

func (l Loader) addBase(doc *document, extends *config.Node, chain []config.Source) error {
	base, err := l.openBase(extends, chain)
	if err != nil {
		return extends.ErrorAt("", err)
	}
	if err := l.addFile(doc, base, chain); err != nil {
		return err
	}
	delete(doc.root.Children, "description") // describes the base, not this variant
	return nil
}

func (l Loader) addLayer(doc *document, layer *config.Node, src config.Source) error {
	rivals := layer.Child("rival")
	delete(layer.Children, "rival")
	doc.add(layer)
	if rivals == nil || doc.rivals == nil {
		return nil
	}
	return l.addRivals(doc, rivals, src)
}

func (l Loader) openBase(extends *config.Node, chain []config.Source) (config.Source, error) {
	name := config.StringOf(extends)
	if name == "" {
		return config.Source{}, fmt.Errorf("extends must name one pipeline or file, not %s", suggest.Describe(extends.Value))
	}
	base, err := config.Open(l.Builtins, "pipeline", name, chain[len(chain)-1].Folder)
	if err != nil {
		return config.Source{}, fmt.Errorf("cannot extend %q: %w", name, err)
	}
	if first := slices.IndexFunc(chain, func(s config.Source) bool { return s.Identity == base.Identity }); first >= 0 {
		var cycle strings.Builder
		for _, s := range chain[first:] {
			cycle.WriteString(s.Label + " -> ")
		}
		return config.Source{}, fmt.Errorf("extends forms a cycle: %s%s; remove one link of it", &cycle, base.Label)
	}
	if len(chain) == maxExtends {
		return config.Source{}, fmt.Errorf("a chain of extends holds at most %d files", maxExtends)
	}
	return base, nil
}
