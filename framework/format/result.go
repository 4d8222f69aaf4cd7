package format

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
)

// ResultSchema is the version of the JSON result that this release writes,
// and the newest that it reads.
const ResultSchema = 1

// readResult reads the claims of a JSON result.
func (d *document) readResult(instance *Instance) (*Claim, error) {
	var stored struct {
		Schema     float64
		Value      *maxcut.Decimal
		Assignment []*float64 // pointers, or null would pass as 0
		Labels     []string
		Feasible   *bool
		Instance   struct{ Fingerprint string }
	}
	err := json.Unmarshal([]byte(d.Content), &stored)
	if stored.Schema > ResultSchema {
		return nil, fileError(d.file, 0, fmt.Errorf("the result has schema %v, and this cutwork reads up to %d; upgrade it", stored.Schema, ResultSchema))
	}
	if err != nil {
		return nil, d.jsonError(err, "its value")
	}

	sides := make([]int, len(stored.Assignment))
	for i, side := range stored.Assignment {
		switch {
		case instance.Kind() != model.Kind && (side == nil || *side != 0 && *side != 1):
			return nil, fileError(d.file, 0, fmt.Errorf("entry %d of the assignment is not 0 or 1", i+1))
		case side == nil || *side != math.Trunc(*side) || math.Abs(*side) > model.MaxBound:
			return nil, fileError(d.file, 0, fmt.Errorf("entry %d of the assignment is not a whole number", i+1))
		}
		sides[i] = int(*side)
	}
	claim := &Claim{Value: stored.Value, Feasible: stored.Feasible, Fingerprint: stored.Instance.Fingerprint}
	switch {
	case instance.Labels == nil: // perhaps a copy in a format that has none, and keeps the order
		stored.Labels = nil
	case stored.Labels != nil && !slices.Equal(stored.Labels, instance.Labels):
		claim.Fingerprint = "" // it depends on the order
	}
	return claim, d.arrange(claim, instance, sides, stored.Labels, nil)
}

// jsonError gives a fault its line. One with no place is that of some number.
func (d *document) jsonError(err error, number string) error {
	lineAt := func(offset int64) int { return 1 + strings.Count(d.Content[:max(0, offset-1)], "\n") }
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fileError(d.file, lineAt(syntax.Offset), err)
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fileError(d.file, lineAt(mismatch.Offset), fmt.Errorf("%s cannot hold this %s", cmp.Or(strings.ToLower(mismatch.Field), "the file"), mismatch.Value))
	}
	return fileError(d.file, 0, fmt.Errorf("%s: %w", number, err))
}
