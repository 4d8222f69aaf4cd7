package pages

import (
	"strings"
	"testing"

	"github.com/cutwork-dev/cutwork/framework/engine"
	"github.com/cutwork-dev/cutwork/framework/result"
	"github.com/cutwork-dev/cutwork/framework/study"
)

// eachRunOf calls change with the runs of one variant.
func eachRunOf(s *study.Study, runs map[string]*study.Run, variant string, change func(*study.Run)) {
	for _, cell := range s.Cells() {
		if cell.Variant.Name == variant {
			change(runs[cell.Key])
		}
	}
}

func TestATimedFindingOwnsUpToCallsToAPlugin(t *testing.T) {
	for seconds, remark := range map[float64]string{0.09: "", 0.6: "calls to a plugin took 60% of the time of “plugin”"} {
		s, runs := invent([]string{"builtin", "plugin"}, 8, 1, func(v, i, _ int) int64 { return int64(990*(i+1) - v*(i+1)*(i+1)) })
		eachRunOf(s, runs, "plugin", func(run *study.Run) {
			run.Steps = []result.Step{{Name: "survive", Operator: "mine/rule", Remote: true, Seconds: seconds}}
		})
		finding := analyse(s, runs).findings()[1]
		want(t, finding, "“plugin” loses to “builtin”")
		want(t, finding, remark)
		if namesWaysOut := strings.Contains(finding, "--work") && strings.Contains(finding, "cutwork build"); namesWaysOut != (remark != "") {
			t.Errorf("with %v s in the plugin: %s", seconds, finding)
		}
	}
}

// The slow variant ends 5 ahead, and is 10 below its own end until three quarters of its time have passed.
func TestAStudyByWorkSaysWhereTheClockWouldDisagree(t *testing.T) {
	for slowSeconds, caveat := range map[float64]string{
		1.3: "",
		4: "By the clock, the verdict might differ on “slow” against “fast”, where a unit of work takes “slow” up to 4.0 times as long. " +
			"If an operator of yours counts too little work, the verdict by work is unfair: “cutwork plugin check” tests that.",
	} {
		s, runs := invent([]string{"fast", "slow"}, 8, 1, func(v, i, _ int) int64 { return int64(990*(i+1) + 5*v) })
		for name, seconds := range map[string]float64{"fast": 1, "slow": slowSeconds} {
			eachRunOf(s, runs, name, func(run *study.Run) {
				run.Stop, run.Work, run.Seconds, run.Steps = engine.StopWork, 1e9, seconds, nil
				run.SecondsToBest = 0.75 * seconds
				run.Trace.Best[1].Seconds = run.SecondsToBest
			})
		}
		byKey := map[string]*study.Run{}
		timed := s.Cells()
		s.Budget = study.Budget{Work: 1e9, Threads: 1}
		for i, cell := range s.Cells() {
			byKey[cell.Key] = runs[timed[i].Key]
		}
		a := analyse(s, byKey)
		want(t, a.findings()[1], "“slow” beats “fast”")
		want(t, rowOf(a.costsTable(), 0), "fast|1e+09|1.00|1.00|0")
		if got := a.clockCaveat(); got != caveat {
			t.Errorf("got  %q\nwant %q", got, caveat)
		}
	}
}
