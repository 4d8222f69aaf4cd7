package pack

import (
	"fmt"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/cutwork-dev/cutwork/framework/format"
	"github.com/cutwork-dev/cutwork/framework/internal/config"
	"github.com/cutwork-dev/cutwork/framework/study"
	"github.com/cutwork-dev/cutwork/framework/study/internal/rules"
)

// studyFile writes a study as TOML. It starts from the resolved study and not from the author's
// file, which may rest on flags, on other files, and on built-in pipelines that a release may retune.
type studyFile struct {
	strings.Builder
	*study.Study
	pipelines map[string]string // the path of each variant's file
}

func (p *packer) addStudyFile() error {
	f := &studyFile{Study: &p.study, pipelines: map[string]string{}}
	for i, v := range f.Variants {
		if v.Command == nil {
			f.pipelines[v.Name] = path.Join(pipelinesFolder, slug(i+1, v.Name)+".toml")
			if err := p.addDefinition(f.pipelines[v.Name], []byte(v.Pipeline)); err != nil {
				return err
			}
		}
	}
	f.writeSettings()
	f.writeInstances()
	f.writeVariants()
	return p.addDefinition("study.toml", []byte(f.String()))
}

var bareKey = regexp.MustCompile(`^[\w-]+$`)

// dotted joins the parts of a key, and quotes those that need it.
func dotted(parts ...string) string {
	parts = slices.Clone(parts)
	for i, part := range parts {
		if !bareKey.MatchString(part) {
			parts[i] = config.Literal(part)
		}
	}
	return strings.Join(parts, ".")
}

func (f *studyFile) header(parts ...string) { fmt.Fprintf(f, "\n[%s]\n", dotted(parts...)) }

func (f *studyFile) set(key string, value any) {
	fmt.Fprintf(f, "%s = %s\n", dotted(key), config.Literal(value))
}

func (f *studyFile) setIf(applies bool, key string, value any) {
	if applies {
		f.set(key, value)
	}
}

func (f *studyFile) writeSettings() {
	var files []string
	for _, in := range f.Instances {
		if in.Generator == nil {
			files = append(files, instancePath(in))
		}
	}
	var pairs [][]string
	for _, c := range f.Comparisons {
		if !slices.ContainsFunc(f.Variants, func(v study.Variant) bool { return v.Name == c.Variant && v.Base == c.Against }) {
			pairs = append(pairs, []string{c.Variant, c.Against})
		}
	}
	f.setIf(f.Description != "", "description", f.Description)
	f.setIf(files != nil, "instances", files)
	f.set("seeds", f.Seeds)
	f.set("baseline", f.Baseline)
	f.setIf(pairs != nil, "compare", pairs)
	f.set("measure", f.Measure)
	f.setIf(f.TargetGaps != nil || f.TargetGap > 0, "target-gap", f.Targets())
	f.setIf(f.BoundSeconds > 0, "bound", f.BoundSeconds)

	b := f.Budget
	f.header("budget")
	f.setIf(b.Timed(), "time", b.Time().String())
	f.setIf(b.Work > 0, "work", b.Work)
	f.setIf(!b.Timed() && b.Work == 0, "generations", b.Generations)
	f.set("threads", b.Threads)
	f.setIf(b.Target, "target", true)
}

// generatedBy returns the name of the table [generate.NAME] that has made an instance, or "".
func generatedBy(in study.Instance) string {
	if in.Generator == nil {
		return ""
	}
	return strings.TrimSuffix(in.Name, fmt.Sprint("-", in.Generator.Seed))
}

var globEscape = strings.NewReplacer(`\`, `\\`, "*", `\*`, "?", `\?`, "[", `\[`)

func (f *studyFile) writeInstances() {
	if i := slices.IndexFunc(f.Instances, func(in study.Instance) bool { return in.Read != format.Options{} }); i >= 0 {
		f.writeRead(f.Instances[i].Read)
	}

	seeds := map[string][]uint64{}
	groups := map[string][]string{}
	known := map[string]string{}
	for _, in := range f.Instances {
		if in.Generator != nil {
			seeds[generatedBy(in)] = append(seeds[generatedBy(in)], in.Generator.Seed)
		}
		if in.Group != "" && in.Group != generatedBy(in) {
			groups[in.Group] = append(groups[in.Group], globEscape.Replace(in.Name))
		}
		if in.BestKnown != nil && in.Source == rules.SourceStudyFile {
			known[in.Name] = in.BestKnown.String()
		}
	}
	for _, in := range f.Instances {
		if name := generatedBy(in); seeds[name] != nil {
			f.writeGenerator(name, in.Generator, seeds[name])
			delete(seeds, name)
		}
	}
	writeTable(f, "groups", groups)
	writeTable(f, "best-known", known)
}

func (f *studyFile) writeGenerator(name string, g *study.Generator, seeds []uint64) {
	sizes := map[string]any{
		"vertices": g.Vertices, "edges": g.Edges, "layers": g.Layers, "colours": g.Colours,
		"cities": g.Cities, "shape": g.Shape, "density": g.Density, "noise": g.Noise,
	}
	f.header("generate", name)
	f.set("kind", g.Kind)
	f.set("weights", g.Weights)
	for _, key := range rules.KeysOfKind[g.Kind] {
		f.set(key, sizes[key])
	}
	f.set("seeds", seeds)
}

func (f *studyFile) writeRead(o format.Options) {
	f.header("read")
	f.setIf(o.Format != "", "format", o.Format)
	f.setIf(o.Sense != "", "sense", o.Sense)
	f.setIf(o.Problem != 0, "problem", o.Problem)
	f.setIf(o.Weight != "", "weight", o.Weight)
	f.setIf(o.Header != "", "header", o.Header)
	f.setIf(o.Decimal != "", "decimal", o.Decimal)
	f.setIf(o.Separator != "", "separator", o.Separator)
	f.setIf(o.Vartype != "", "vartype", o.Vartype)
	f.setIf(o.Labels != "", "labels", o.Labels)
}

func writeTable[T any](f *studyFile, name string, values map[string]T) {
	if len(values) > 0 {
		f.header(name)
	}
	for _, key := range slices.Sorted(maps.Keys(values)) {
		f.set(key, values[key])
	}
}

// writeVariants writes each design as a factorial if it can, and every other variant by itself.
func (f *studyFile) writeVariants() {
	written := map[string]bool{}
	var designs []design
	for _, d := range designsOf(f.Study) {
		if d.isAdditive() && !slices.ContainsFunc(designs, func(other design) bool { return other.Name == d.Name }) {
			designs = append(designs, d)
			for _, name := range d.Variants {
				written[name] = true
			}
		}
	}
	for _, d := range designs {
		d.write(f)
	}
	for _, v := range f.Variants {
		if written[v.Name] {
			continue
		}
		f.header("variant", v.Name)
		if v.Command != nil {
			f.set("command", v.Command.Args)
		} else {
			f.set("pipeline", f.pipelines[v.Name])
		}
		f.setIf(v.Base != f.Baseline, "base", v.Base)
	}
}
