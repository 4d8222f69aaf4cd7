package study

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cutwork-dev/cutwork/framework/internal/config"
	"github.com/cutwork-dev/cutwork/framework/operator"
	"github.com/cutwork-dev/cutwork/framework/pipeline"
	"github.com/cutwork-dev/cutwork/framework/study/internal/rules"
)

// readFactorial adds a variant for every combination of the factors. If all of them are switches,
// its name lists those that are off, as in "NAME -factor -factor". Otherwise the design is a sweep.
func (r *reader) readFactorial(name string, t config.Table) {
	t.Allow(factorialKeys.Names()...)
	base := r.readRecipe(name, t)
	factors := readFactors(t.Table("factors"))
	switch {
	case len(factors) == 0 || len(factors) > rules.MaxFactors:
		t.Failf("factors", `a factorial has from 1 to %d factors, as in factors.repair = "step.repair.enabled"`, rules.MaxFactors)
	case t.First != nil:
	case slices.ContainsFunc(factors, func(f factor) bool { return !f.isSwitch }):
		r.addSweep(name, base, factors)
	default:
		r.addFactorial(name, base, factors)
	}
}

func (r *reader) addFactorial(name string, base recipe, factors []factor) {
	design := Factorial{Name: name}
	for _, f := range factors {
		design.Factors = append(design.Factors, f.name)
		if f.description != "" {
			if design.Descriptions == nil {
				design.Descriptions = map[string]string{}
			}
			design.Descriptions[f.name] = f.description
		}
	}
	for offMask := range 1 << len(factors) { // bit i is set if factor i is off
		parts := []string{name}
		recipe := base
		derivedFrom := ""
		for i, f := range factors {
			isOff := offMask >> i & 1
			recipe = recipe.with(f.levels[isOff].changes...)
			if isOff == 1 {
				parts = append(parts, "-"+f.name)
				derivedFrom = name
			}
		}
		variant := strings.Join(parts, " ")
		r.addPipeline(variant, derivedFrom, recipe)
		design.Variants = append(design.Variants, variant)
	}
	r.study.Factorials = append(r.study.Factorials, design)
}

// readLeaveOneOut adds a pipeline, and for each step a variant "NAME -step" with that step switched off.
func (r *reader) readLeaveOneOut(name string, t config.Table) {
	t.Allow(leaveOneOutKeys.Names()...)
	base := r.readRecipe(name, t)
	steps := t.Names("steps")
	plan := r.resolve(name, base)
	if plan == nil {
		return
	}
	if !t.Has("steps") {
		steps = optionalSteps(plan)
	}
	r.addPipeline(name, "", base)
	for _, step := range steps {
		switchOff := change{key: plan.Key(step) + ".enabled", value: false, at: cmp.Or(t.Node.Child("steps"), t.Node)}
		r.addPipeline(name+" -"+step, name, base.with(switchOff))
	}
}

// optionalSteps returns what can be switched off: the steps that run, except the first
// initializer, the selection and the replacement, and then the enabled rivals.
func optionalSteps(plan *pipeline.Plan) (names []string) {
	first := plan.Start[slices.IndexFunc(plan.Start, (*pipeline.Step).Runs)]
	own := pipeline.Plan{Start: plan.Start, Generation: plan.Generation}
	for step := range own.Steps() {
		if step.Runs() && step != first && step.Role() != operator.RoleSelection && step.Role() != operator.RoleReplacement {
			names = append(names, step.Name)
		}
	}
	for _, rival := range plan.Rivals {
		if rival.Enabled && !slices.Contains(names, rival.Plan.Name) {
			names = append(names, rival.Plan.Name)
		}
	}
	return names
}
