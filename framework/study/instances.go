package study

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"github.com/cutwork-dev/cutwork/framework/engine"
	"github.com/cutwork-dev/cutwork/framework/format"
	"github.com/cutwork-dev/cutwork/framework/internal/config"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/operator"
	"github.com/cutwork-dev/cutwork/framework/result"
)

// Load reads or generates the instance, and checks that it is still the one that the study names.
func (in *Instance) Load() (*format.Instance, error) {
	loaded, err := in.load()
	if err == nil && loaded.Fingerprint() != in.Fingerprint {
		return nil, fmt.Errorf("%s has changed since the study was loaded", cmp.Or(in.Path, in.Name))
	}
	return loaded, err
}

func (in *Instance) load() (loaded *format.Instance, err error) {
	if in.Generator != nil {
		problem, err := in.Generator.build()
		if err != nil {
			return nil, err
		}
		return &format.Instance{Name: in.Name, Format: "generated", Problem: problem}, nil
	}
	loaded, err = format.ReadFile(in.Path, in.Read)
	if err == nil {
		loaded.Name = in.Name
	}
	return loaded, err
}

// readOptions reads the table [read]. Options given on the command line take precedence.
func (r *reader) readOptions(given format.Options) format.Options {
	t := r.root.Table("read")
	t.Allow(readKeys.Names()...)
	own := format.Options{
		Format:    t.Text("format"),
		Sense:     maxcut.Sense(t.Text("sense")),
		Problem:   t.Integer("problem", 0, operator.AtLeast(1)),
		Weight:    t.Text("weight"),
		Header:    t.Text("header"),
		Decimal:   t.Text("decimal"),
		Separator: t.Text("separator"),
		Vartype:   t.Text("vartype"),
		Labels:    t.Text("labels"),
	}
	if err := own.Check(); err != nil {
		t.Failf("", "%w", err)
	}
	return format.Options{
		Format:    cmp.Or(given.Format, own.Format),
		Sense:     cmp.Or(given.Sense, own.Sense),
		Problem:   cmp.Or(given.Problem, own.Problem),
		Weight:    cmp.Or(given.Weight, own.Weight),
		Header:    cmp.Or(given.Header, own.Header),
		Decimal:   cmp.Or(given.Decimal, own.Decimal),
		Separator: cmp.Or(given.Separator, own.Separator),
		Vartype:   cmp.Or(given.Vartype, own.Vartype),
		Labels:    cmp.Or(given.Labels, own.Labels),
	}
}

// Instances reads the files that some paths or globs name.
func (l Loader) Instances(patterns []string, read format.Options) ([]Instance, error) {
	r := reader{Loader: l, root: config.Table{Faults: &config.Faults{}}, study: &Study{}}
	paths, err := expandAll(patterns)
	if err == nil {
		err = r.addFiles(paths, read)
	}
	if err == nil {
		err = r.readBestKnown(false)
	}
	return r.study.Instances, err
}

func expandAll(patterns []string) (paths []string, _ error) {
	for _, pattern := range patterns {
		matches, err := expand(".", pattern)
		if err != nil {
			return nil, err
		}
		paths = append(paths, matches...)
	}
	return paths, nil
}

func (r *reader) readInstances(overrides Overrides) error {
	paths, err := expandAll(overrides.Instances)
	if err != nil {
		return fmt.Errorf("--instances: %w", err)
	}
	fromFile := len(paths) == 0 // --instances replaces both the file's paths and its generated instances
	patterns := r.root.Names("instances")
	if fromFile {
		for _, pattern := range patterns {
			matches, err := expand(r.file.Folder, pattern)
			if err != nil {
				r.root.Failf("instances", "%w", err)
			}
			paths = append(paths, matches...)
		}
	}
	if err := r.addFiles(paths, r.readOptions(overrides.Read)); err != nil {
		return err
	}
	if fromFile {
		r.readGenerated()
	}
	if len(r.study.Instances) == 0 {
		return r.errorf(`the study has no instances; add instances = ["FILE"], or give --instances`)
	}
	r.readGroups(fromFile)
	return r.readBestKnown(fromFile)
}

var globEscape = strings.NewReplacer("[", "[[]", "*", "[*]", "?", "[?]")

// expand returns the files that match a path or a glob, relative to folder, in natural order: G2 before G10.
func expand(folder, written string) ([]string, error) {
	pattern := config.ResolvePath(folder, written)
	matches := []string{pattern}
	if _, err := os.Stat(pattern); err != nil {
		matches, err = filepath.Glob(config.ResolvePath(globEscape.Replace(folder), written))
		if err != nil {
			return nil, fmt.Errorf("%q: %w", written, err)
		}
	}
	matches = slices.DeleteFunc(matches, func(path string) bool {
		info, err := os.Stat(path)
		isFolder := err == nil && info.IsDir()
		isHiddenMatch := path != pattern && strings.HasPrefix(filepath.Base(path), ".")
		return isFolder || isHiddenMatch
	})
	if len(matches) == 0 {
		return nil, fmt.Errorf("no file matches %q; for all the files in a folder, write FOLDER/*", pattern)
	}
	collate.New(language.Und, collate.Numeric).SortStrings(matches)
	return matches, nil
}

func (r *reader) addFiles(paths []string, read format.Options) error {
	sameBase := map[string]map[string]bool{}
	for i := range paths {
		var err error
		paths[i], err = filepath.Abs(paths[i])
		if err != nil {
			return err
		}
		base := filepath.Base(paths[i])
		if sameBase[base] == nil {
			sameBase[base] = map[string]bool{}
		}
		sameBase[base][paths[i]] = true
	}
	for i, path := range paths {
		if slices.Contains(paths[:i], path) {
			continue // two globs overlap
		}
		name := filepath.Base(path)
		if len(sameBase[name]) > 1 {
			name = filepath.Base(filepath.Dir(path)) + "/" + name
		}
		if err := r.addInstance(Instance{Instance: result.Instance{Name: name}, Path: path, Read: read}); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) addInstance(in Instance) error {
	loaded, err := in.load()
	if err != nil {
		return err
	}
	in.Instance = result.Describe(loaded)
	in.Sense = loaded.Sense()
	in.Constant = constantOf(loaded)
	for _, plan := range r.plans {
		if err := engine.CheckMemory(plan, loaded.Graph().NumVertices(), loaded.Graph().NumEdges()); err != nil {
			return fmt.Errorf("%s on %s: %w", plan.Name, in.Name, err)
		}
	}
	for _, other := range r.study.Instances {
		switch {
		case other.Fingerprint == in.Fingerprint:
			return fmt.Errorf("%s and %s are the same graph, which would count twice; leave one out", other.Name, in.Name)
		case other.Name == in.Name:
			return fmt.Errorf("two instances are called %q; rename one", in.Name)
		}
	}
	for _, warning := range loaded.Warnings {
		if r.Warn != nil {
			r.Warn(in.Name, warning)
		}
	}
	r.study.Instances = append(r.study.Instances, in)
	return nil
}

func constantOf(in *format.Instance) maxcut.Decimal {
	switch {
	case in.Compiled != nil:
		return in.Compiled.Model.Objective.Constant
	case in.Kind() == maxcut.KindIsing:
		_, constant := in.Terms(maxcut.KindIsing)
		return constant
	}
	return in.ValueOf(0) // of the empty cut
}
