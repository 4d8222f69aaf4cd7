package study

import (
	"context"
	"errors"
	"time"

	"github.com/cutwork-dev/cutwork/framework/exact"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/solver"
)

// storedBound is the content of a file in a study folder's bounds/.
type storedBound struct {
	Schema  int             `json:"schema"`
	Seconds float64         `json:"seconds"` // the time limit of the search
	Bound   *maxcut.Decimal `json:"bound"`   // nil if nothing is feasible
	Method  exact.Method    `json:"method"`
	Proven  bool            `json:"proven"`
}

// Bound sets each [Instance.Bound], if the study asks for bounds. It reuses a stored bound
// that is proven optimal or came from at least as long a search. Otherwise it searches,
// starting from the best run in status, and stores the result.
func (f *Folder) Bound(ctx context.Context, status *Status) error {
	if f.Study.BoundSeconds <= 0 {
		return nil
	}
	for i := range f.Study.Instances {
		in := &f.Study.Instances[i]
		path := f.pathOfHash("bounds", in.Fingerprint)
		var stored storedBound
		err := readJSON(path, Schema, &stored, &stored.Schema)
		if errors.Is(err, errNewer) {
			return err
		}
		reusable := err == nil && (stored.Proven || stored.Seconds >= f.Study.BoundSeconds)
		if !reusable {
			stored, err = f.searchBound(ctx, in, status)
			if err == nil {
				err = writeJSON(path, stored)
			}
		}
		in.Bound = stored.Bound
		if err != nil {
			return err
		}
	}
	return nil
}

func (f *Folder) searchBound(ctx context.Context, in *Instance, status *Status) (stored storedBound, _ error) {
	loaded, err := in.Load()
	if err != nil {
		return stored, err
	}
	options := solver.BoundOptions{Time: time.Duration(f.Study.BoundSeconds * float64(time.Second))}
	options.From = maxcut.NewSolution(loaded.Graph()).Sides() // in case no run is feasible
	var best *Run
	for _, cell := range f.Study.Cells() {
		run := status.Runs[cell.Key]
		if cell.Instance.Name != in.Name || run == nil || run.Failed() || run.Infeasible() {
			continue
		}
		if best != nil && run.Value.Cmp(best.Value)*in.Sense.Sign() <= 0 {
			continue
		}
		best, err = f.Read(cell)
		if err != nil {
			return stored, err
		}
		options.From = loaded.Encode(best.Assignment)
	}

	found, err := solver.Bound(ctx, loaded, options)
	if err != nil {
		return stored, err
	}
	stored = storedBound{Schema: Schema, Seconds: f.Study.BoundSeconds, Bound: found.Bound, Method: found.Exact.Method, Proven: found.Exact.Proven}
	return stored, context.Cause(ctx)
}

// CopyBounds takes over the bounds that another folder has for the study's instances, since a second search might prove others.
func (f *Folder) CopyBounds(from *Folder) error {
	for _, in := range f.Study.Instances {
		var stored storedBound
		if readJSON(from.pathOfHash("bounds", in.Fingerprint), Schema, &stored, &stored.Schema) != nil {
			continue // it will be searched for, if it is needed
		}
		if err := writeJSON(f.pathOfHash("bounds", in.Fingerprint), stored); err != nil {
			return err
		}
	}
	return nil
}
