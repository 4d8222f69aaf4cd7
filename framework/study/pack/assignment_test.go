package pack

import (
	"maps"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/cutwork-dev/cutwork/framework/study"
)

// Neither change touches the value, so a comparison of values alone would pass both.
func TestARunOfTheRightValueCanStillDiffer(t *testing.T) {
	s, files := packed(t, `seeds = 1
generate.g = { kind = "dense", vertices = 30, density = 0.3, weights = "-3..3", seeds = 1 }
budget.work = 2e4
[variant.ga]`, Options{})
	run := filepath.ToSlash((&study.Folder{Path: resultsFolder}).RunPath(s.Cells()[0].Key))
	mirror := strings.NewReplacer("0", "1", "1", "0").Replace
	for want, content := range map[string]string{
		"another assignment":               regexp.MustCompile(`"assignment":\[[01,]+\]`).ReplaceAllStringFunc(files[run], mirror),
		"not as feasible as the pack says": strings.Replace(files[run], `"value":`, `"feasible":false,"value":`, 1),
	} {
		changed := maps.Clone(files)
		changed[run] = content
		if got := reproduce(t, changed, 0).Matches[0]; got.Verdict != Differs || !strings.Contains(got.Detail, want) {
			t.Errorf("got %s (%s), want %q", got.Verdict, got.Detail, want)
		}
	}
}
