package pipeline

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/cutwork-dev/cutwork/framework/internal/config"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/operator"
)

// TOML returns the plan as one file, with nothing left to `extends` and every
// parameter spelled out. Loading it gives the same plan.
func (p *Plan) TOML() string {
	var w writer
	w.setIf(p.Description != "", "description", p.Description)
	w.set("population", p.Population)
	w.setIf(p.Reduce, "reduce", true)
	w.setIf(p.Prove, "prove", true)
	w.lists(p)
	w.stop(p.Stop)
	w.tables(p)
	for _, rival := range p.Rivals {
		w.prefix = ""
		w.header("rival." + rival.Plan.Name)
		w.setIf(!rival.Enabled, "enabled", false)
		w.setIf(rival.NeedsConstraints, "needs-constraints", true)
		w.setIf(rival.First, "first", true)
		if d := rival.TakesOver; d != (Denseness{}) {
			w.set("takes-over.density", d.Density)
			w.set("takes-over.degree", d.Degree)
			w.set("takes-over.hub", d.Hub)
		}
		w.set("weight", rival.Weight)
		w.set("delay", rival.Delay)
		w.set("population", rival.Plan.Population)
		w.lists(rival.Plan)
		w.prefix = "rival." + rival.Plan.Name + "."
		w.tables(rival.Plan)
	}
	return w.String()
}

func (w *writer) lists(p *Plan) {
	w.set("start", namesOfSteps(p.Start))
	w.set("generation", namesOfSteps(p.Generation))
}

func (w *writer) tables(p *Plan) {
	w.restart(p.Restart)
	if p.Islands.Count > 1 {
		w.header("islands")
		w.set("count", p.Islands.Count)
		w.set("every", p.Islands.Every)
		w.set("migrants", p.Islands.Migrants)
		w.set("topology", p.Islands.Topology)
	}
	for _, step := range p.ownSteps() {
		w.step(step)
	}
}

func namesOfSteps(steps []*Step) []string {
	names := make([]string, len(steps))
	for i, step := range steps {
		names[i] = step.Name
	}
	return names
}

// writer writes TOML keys in a chosen order, which the library's encoder cannot
// do for maps. The library still encodes the values.
type writer struct {
	strings.Builder
	prefix string // of each header
}

func (w *writer) header(name string) { fmt.Fprintf(w, "\n[%s%s]\n", w.prefix, name) }

func (w *writer) set(key string, value any) { fmt.Fprintf(w, "%s = %s\n", key, config.Literal(value)) }

func (w *writer) setIf(applies bool, key string, value any) {
	if applies {
		w.set(key, value)
	}
}

func (w *writer) stop(s Stop) {
	w.header("stop")
	w.setIf(s.Time > 0, "time", s.Time.String())
	w.setIf(s.Work > 0, "work", int(s.Work))
	w.setIf(s.Generations != nil, "generations", s.Generations)
	if s.Target != nil {
		w.set("target", losslessValue(*s.Target))
	}
	w.setIf(s.Stagnation > 0, "stagnation", s.Stagnation)
}

// losslessValue returns d as a TOML number, or as a string if a number would round it.
func losslessValue(d maxcut.Decimal) any {
	f := d.Float64()
	if maxcut.Int(int64(f)).Cmp(d) == 0 {
		return int64(f)
	}
	if back, err := maxcut.Float(f); err == nil && back.Cmp(d) == 0 {
		return f
	}
	return d.String()
}

func (w *writer) restart(r Restart) {
	if r.Every == 0 && r.Stagnation == 0 {
		return
	}
	w.header("restart")
	w.setIf(!r.Enabled, "enabled", false)
	w.setIf(r.Every > 0, "every", r.Every)
	w.setIf(r.Stagnation > 0, "stagnation", r.Stagnation)
	w.set("keep", r.Keep)
	w.growths(r.Grow)
}

func (w *writer) growths(growths map[string]Growth) {
	for _, name := range slices.Sorted(maps.Keys(growths)) {
		g := growths[name]
		fmt.Fprintf(w, "grow.%s = { factor = %v, limit = %v }\n", name, g.Factor, g.Limit)
	}
}

func (w *writer) step(s *Step) {
	w.header("step." + s.Name)
	if s.Operator != nil {
		w.set("use", s.Operator.Definition().Name)
	} else {
		w.set("choose", namesOfSteps(s.Options))
		w.set("adaptive", s.Adaptive)
	}
	w.setIf(!s.Enabled, "enabled", false)
	w.setIf(s.Weight > 0, "weight", s.Weight)
	w.setIf(s.Role() == operator.RoleSelection, "offspring", s.Offspring)
	w.setIf(len(s.Mates()) == 1, "with", s.With)
	w.setIf(len(s.Mates()) > 1, "with", s.Mates())
	w.setIf(s.Memory != "", memoryKey, s.Memory)
	if s.On != "" {
		w.set("on", s.On)
		w.set("share", s.Share)
		w.setIf(len(s.Except) > 0, "except", s.Except)
		w.setIf(s.Every > 1, "every", s.Every)
		w.setIf(s.Stagnation > 0, "stagnation", s.Stagnation)
	}
	if s.Operator != nil {
		values := s.Operator.Values()
		for _, param := range s.Operator.Definition().Params() {
			w.set(param.Name, values[param.Name])
		}
	}
	w.growths(s.Grow)
}
