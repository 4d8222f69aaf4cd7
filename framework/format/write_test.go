package format_test

import (
	"bytes"
	"io"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/cutwork-dev/cutwork/framework/format"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/maxcut/maxcuttest"
)

var notedConstant = regexp.MustCompile(`the original objective is (\S+) (?:plus|minus)`)

// wantSameObjective writes an instance and reads it back. Every assignment must
// keep its objective, given only what the notes tell the user.
func wantSameObjective(t *testing.T, in *format.Instance, name string, options format.Options) {
	t.Helper()
	var file bytes.Buffer
	notes, err := format.Write(&file, in, name)
	if name == "opb" && err != nil && strings.Contains(err.Error(), "only whole coefficients") {
		return
	} else if err != nil {
		t.Fatal(err)
	}
	back, err := format.Read(bytes.NewReader(file.Bytes()), "copy", options)
	if err != nil {
		t.Fatalf("%v\n%s", err, &file)
	}
	told := strings.Join(notes, "\n")
	constant, sign, extra := maxcut.Decimal{}, maxcut.Int(1), strings.Count(told, "is new")
	if match := notedConstant.FindStringSubmatch(told); match != nil {
		constant, _ = maxcut.ParseDecimal(match[1])
	}
	if strings.Contains(told, "negated") {
		sign = maxcut.Int(-1)
	}
	if back.NumVariables() != in.NumVariables()+extra || back.Sense().Sign()*sign.Sign() != in.Sense().Sign() {
		t.Fatalf("%s became %s, with the notes %q", describe(in), describe(back), told)
	}

	x := maxcut.NewSides(in.NumVariables())
	for word := range uint64(1) << min(7, x.Len()) {
		x.Words()[0] = word
		y := maxcut.NewSides(back.NumVariables())
		for v := range x.Len() {
			if at := slices.Index(back.Labels, in.Label(v)); at >= 0 {
				y.Set(at, x.At(v))
			} else {
				y.Set(v, x.At(v))
			}
		}
		if got, want := constant.Add(sign.Mul(back.Value(y))), in.Value(x); got.Cmp(want) != 0 {
			t.Fatalf("%s became %s: %v is worth %v, not %v", describe(in), describe(back), x.Ints(), got, want)
		}
	}
}

func TestRoundTripKeepsEveryObjective(t *testing.T) {
	var instances []*format.Instance
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 0))
		kind := []maxcut.Kind{maxcut.KindCut, maxcut.KindQUBO, maxcut.KindIsing}[seed%3]
		p, _ := maxcuttest.Problem(rng, kind, []maxcut.Sense{maxcut.Maximize, maxcut.Minimize}[seed%2], 1+rng.IntN(6))
		instances = append(instances, &format.Instance{Problem: p})
	}
	for _, s := range samples {
		in, _ := read(s.name, s.content, s.options)
		instances = append(instances, in)
	}
	for _, name := range format.Names() {
		t.Run(name, func(t *testing.T) {
			for _, in := range instances {
				wantSameObjective(t, in, name, format.Options{Format: name})
				if slices.Contains([]string{"mtx", "dimacs", "csv", "orlib", "qbsolv", "coo", "qs", "graphml", "npy", "bqm", "lp", "opb", "mps"}, name) { // they say what they are
					wantSameObjective(t, in, name, format.Options{})
				}
			}
		})
	}
}

func TestLabelsSurviveOrTheLossIsTold(t *testing.T) {
	in, err := read("", "from,to / =1+1,\"a, \"\"b\"\"\" / -3,''@x / #1,-3", format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	wantSameObjective(t, in, "csv", format.Options{})
	var file strings.Builder
	if _, err := format.Write(&file, in, "csv"); err != nil || !strings.Contains(file.String(), "\n'=1+1,") || !strings.Contains(file.String(), "\n-3,") {
		t.Errorf("got %s, %v", &file, err)
	}
	if notes, _ := format.Write(io.Discard, in, "rudy"); len(notes) != 1 || !strings.Contains(notes[0], "holds no labels") {
		t.Errorf("got the notes %q", notes)
	}
	if _, err := format.Write(io.Discard, in, "edgelist"); err == nil {
		t.Error("an edge list took a label with spaces")
	}
}
