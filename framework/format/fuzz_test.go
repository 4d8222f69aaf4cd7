package format_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/cutwork-dev/cutwork/framework/format"
)

func wantLocated(t *testing.T, err error, content string) {
	fault, ok := errors.AsType[*format.Error](err)
	if packed := strings.HasPrefix(content, "\x1f\x8b"); !ok || fault.File != "f" || !packed && fault.Line > len(content)+1 {
		t.Errorf("the error %q names no place in the file", err)
	}
}

// FuzzRead tries each reader, and detection. What is read must survive a round trip.
func FuzzRead(f *testing.F) {
	names := append(format.Names(), "")
	f.Add(arrays, uint8(len(names)-1))
	for _, s := range slices.Concat(samples, specials, otherPrograms, structured) {
		content := strings.ReplaceAll(s.content, " / ", "\n")
		f.Add(content, uint8(slices.Index(names, s.format)))
		f.Add(content, uint8(len(names)-1))
	}
	f.Fuzz(func(t *testing.T, content string, choice uint8) {
		in, err := format.Read(strings.NewReader(content), "f", format.Options{Format: names[min(int(choice), len(names)-1)]})
		if err != nil {
			wantLocated(t, err, content)
			return
		}
		if in.Labels != nil && len(in.Labels) != in.NumVariables() {
			t.Fatalf("%d labels for %d variables", len(in.Labels), in.NumVariables())
		}
		if in.Problem.NumVariables() < 50 && !in.Graph().Rounded() && in.Unit().Float64() < 1e200 {
			wantSameObjective(t, &format.Instance{Problem: in.Problem}, "dimacs", format.Options{})
		}
	})
}

func FuzzReadSolution(f *testing.F) {
	in := instanceOf(f, "a,b / b,7")
	for _, content := range []string{"0 1 1", "[-1, 1, 1]", "label,side\na,0\nb,1\n7,1", `{"value": 1.5, "assignment": [0, 1, 1], "labels": ["b", "a", "7"]}`} {
		f.Add(content)
	}
	f.Fuzz(func(t *testing.T, content string) {
		claim, err := format.ReadSolution(strings.NewReader(content), "f", in)
		if err != nil {
			wantLocated(t, err, content)
			return
		}
		var table strings.Builder
		writeErr := format.WriteSolutionCSV(&table, in, claim.Assignment.Ints())
		back, err := format.ReadSolution(strings.NewReader(table.String()), "f", in)
		if err := errors.Join(writeErr, err); err != nil || back.Assignment.Hamming(claim.Assignment) != 0 {
			t.Errorf("%q does not come back (%v)", &table, err)
		}
	})
}
