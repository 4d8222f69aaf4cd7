package pipeline

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/cutwork-dev/cutwork/framework/internal/config"
	"github.com/cutwork-dev/cutwork/framework/internal/suggest"
	"github.com/cutwork-dev/cutwork/framework/operator"
)

// Rival is a whole pipeline that runs beside another. Whichever does
// better on the instance at hand gets most of the work.
type Rival struct {
	// Plan has the rival's name. It has no stop rules, reductions or rivals of its own.
	Plan    *Plan
	Enabled bool
	Weight  float64 // multiplies its share of the work
	Delay   float64 // the work, in millions, that the run does before the rival joins
	// NeedsConstraints keeps the rival out of a run on a graph without constraints.
	NeedsConstraints bool
	// First lets the rival run its start steps before the pipeline's own, which then join as a rival's would.
	// It also takes its turns first in every generation.
	First bool
	// TakesOver, unless it is the zero value, names the only graphs on which the rival runs.
	// There it starts the run, and the pipeline's own steps join later, as a rival's would.
	TakesOver Denseness
}

// Denseness describes graphs without constraints that have many edges.
type Denseness struct {
	Density float64 // the least share of the pairs of vertices that are joined
	Degree  int     // the least mean degree
	Hub     float64 // the greatest share of the absolute weight that lies at one vertex, or 0 for any
}

func readDenseness(rival config.Table) Denseness {
	if !rival.IsActive("takes-over") {
		return Denseness{}
	}
	t := rival.Table("takes-over")
	t.Allow(densenessKeys.Names()...)
	return Denseness{
		Density: t.Number("density", 0, operator.Between(0, 1)),
		Degree:  t.Integer("degree", 1, operator.AtLeast(1)),
		Hub:     t.Number("hub", 0, operator.Between(0, 1)),
	}
}

// Key returns where a pipeline file sets a rival, or a step as [Plan.Steps]
// names it: "rival.walk", "step.cool" or "rival.walk.step.cool".
func (p *Plan) Key(name string) string {
	if rival, step, ok := strings.Cut(name, "."); ok {
		return "rival." + rival + ".step." + step
	}
	isRival := slices.ContainsFunc(p.Rivals, func(r Rival) bool { return r.Plan.Name == name })
	isStep := slices.ContainsFunc(p.ownSteps(), func(s *Step) bool { return s.Name == name })
	if isRival && !isStep {
		return "rival." + name
	}
	return "step." + name
}

// addRivals merges each table [rival.NAME] of a layer into that rival's own document.
func (l Loader) addRivals(doc *document, tables *config.Node, src config.Source) error {
	if !tables.IsTable() {
		return tables.ErrorAt("", errors.New("rival must hold tables such as [rival.NAME], not "+suggest.Describe(tables.Plain())))
	}
	all := config.Table{Faults: &config.Faults{}, Node: tables, Prefix: "rival."}
	for _, name := range tables.Keys() {
		t := all.Table(name)
		t.Allow(rivalKeys.Names()...)
		if !stepName.MatchString(name) {
			t.Failf("", "a rival's name is made of letters, digits, - and _, and is not %q", name)
		}
		if t.First != nil {
			return t.First
		}
		extends := t.Node.Child("extends")
		if doc.rivals[name] == nil || extends != nil {
			doc.rivals[name] = &document{}
		}
		if extends != nil {
			if err := l.addBase(doc.rivals[name], extends, []config.Source{src}); err != nil {
				return err
			}
			// The base is a whole pipeline, with keys such as `stop` that a rival cannot have.
			maps.DeleteFunc(doc.rivals[name].root.Children, func(key string, _ *config.Node) bool {
				return !slices.Contains(rivalKeys.Names(), key)
			})
		}
		doc.rivals[name].add(t.Node)
	}
	return nil
}

// readRivals returns the rivals in the order of their names.
func readRivals(doc *document, operators operator.Catalog) (rivals []Rival, _ error) {
	for _, name := range slices.Sorted(maps.Keys(doc.rivals)) {
		t := config.Table{Faults: &config.Faults{}, Node: doc.rivals[name].root, Prefix: "rival." + name + "."}
		for _, key := range []string{"population", "start"} {
			if !t.Has(key) {
				others := slices.DeleteFunc(slices.Sorted(maps.Keys(doc.rivals)), func(other string) bool { return other == name })
				hint := "; set it, or let the rival extend a pipeline"
				if closest, ok := suggest.Closest(name, others); ok {
					hint = fmt.Sprintf("; did you mean the rival %q?", closest)
				}
				t.Failf("", "%s%s is missing%s", t.Prefix, key, hint)
			}
		}
		rival := Rival{
			Plan:             &Plan{Name: name},
			Enabled:          t.Boolean("enabled", true),
			NeedsConstraints: t.Boolean("needs-constraints", false),
			First:            t.Boolean("first", false),
			TakesOver:        readDenseness(t),
			Weight:           t.Number("weight", 1, weightRange),
			Delay:            t.Number("delay", 0, operator.AtLeast(0)),
		}
		readSearch(rival.Plan, t, doc.rivals[name].retiredBy, operators)
		if t.First != nil {
			if t.First.Step != "" {
				t.First.Step = name + "." + t.First.Step
			}
			return nil, t.First
		}
		rivals = append(rivals, rival)
	}
	return rivals, nil
}
