package pack

import (
	"maps"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/study"
	"github.com/cutwork-dev/cutwork/framework/study/internal/rules"
	"github.com/cutwork-dev/cutwork/framework/study/internal/settings"
)

// design is a factorial or a sweep, as changes to the pipeline of its first variant.
type design struct {
	study.Sweep
	ofSwitches bool
	resolved   []settings.Settings // of each variant
}

func designsOf(s *study.Study) (designs []design) {
	for _, f := range s.Factorials {
		designs = append(designs, design{Sweep: asSweep(f), ofSwitches: true})
	}
	for _, sweep := range s.Sweeps {
		designs = append(designs, design{Sweep: sweep})
	}
	pipelines := map[string]string{}
	for _, v := range s.Variants {
		pipelines[v.Name] = v.Pipeline
	}
	for i, d := range designs {
		for _, name := range d.Variants {
			designs[i].resolved = append(designs[i].resolved, settings.Of(pipelines[name]))
		}
	}
	return designs
}

// asSweep lists the factors backwards, since it is the first of them that changes fastest.
func asSweep(f study.Factorial) study.Sweep {
	sweep := study.Sweep{Name: f.Name, Variants: f.Variants}
	for _, factor := range slices.Backward(f.Factors) {
		sweep.Parameters = append(sweep.Parameters, study.Parameter{Name: factor, Description: f.Descriptions[factor], Levels: []string{"on", "off"}})
	}
	return sweep
}

// changesOf returns the keys in which a variant differs from the first, with its values. One that it lacks has the value "".
func (d design) changesOf(variant int) settings.Settings {
	changes := settings.Settings{}
	for _, key := range settings.Differing(d.resolved[0], d.resolved[variant]) {
		changes[key] = d.resolved[variant][key]
	}
	return changes
}

// changesAt returns what a level of a parameter changes by itself.
func (d design) changesAt(parameter, level int) settings.Settings {
	variant := level
	for _, later := range d.Parameters[parameter+1:] {
		variant *= len(later.Levels)
	}
	return d.changesOf(variant)
}

// isAdditive reports whether each variant is the first with the changes of each of its levels, so that a factorial gives the same pipelines.
func (d design) isAdditive() bool {
	for variant := range d.Variants {
		sum := settings.Settings{}
		for parameter := range d.Parameters {
			for key, value := range d.changesAt(parameter, d.Level(variant, parameter)) {
				if value == "" || sum[key] != "" {
					return false
				}
				sum[key] = value
			}
		}
		if !maps.Equal(sum, d.changesOf(variant)) {
			return false
		}
	}
	return len(d.Parameters) <= rules.MaxFactors
}

func (d design) write(f *studyFile) {
	f.header("factorial", d.Name)
	f.set("pipeline", f.pipelines[d.Variants[0]])
	for i := range d.Parameters {
		if d.ofSwitches {
			i = len(d.Parameters) - 1 - i
		}
		d.writeFactor(f, i)
	}
}

func (d design) writeFactor(f *studyFile, parameter int) {
	p := d.Parameters[parameter]
	levels := []settings.Settings{{}} // the first says what the pipeline has already, for the reader
	for level := 1; level < len(p.Levels); level++ {
		levels = append(levels, d.changesAt(parameter, level))
		for key := range levels[level] {
			if value := d.resolved[0][key]; value != "" {
				levels[0][key] = value
			}
		}
	}

	f.header("factorial", d.Name, "factors", p.Name)
	f.setIf(p.Description != "", "description", p.Description)
	for level, changes := range levels {
		name := dotted(p.Levels[level])
		if !d.ofSwitches {
			name = "levels." + name
		}
		f.WriteString(name + " = " + changes.InlineTable() + "\n")
	}
}
