package solution

import (
	"encoding/json"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/format/internal/scan"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
)

// readResult reads the claims of a JSON result.
func readResult(d *scan.Document, variables Variables, newestSchema int) (*Claim, error) {
	var stored struct {
		Schema         float64
		Value          *maxcut.Decimal
		Assignment     []*maxcut.Decimal // pointers, or null would pass as 0
		Decimals       []uint8           `json:"assignment_decimals"`
		Tolerance      *maxcut.Decimal
		ToleranceGiven bool `json:"tolerance_given"`
		Labels         []string
		Feasible       *bool
		Instance       struct{ Fingerprint string }
	}
	err := json.Unmarshal([]byte(d.Content), &stored)
	if stored.Schema > float64(newestSchema) {
		return nil, d.ErrorfAt(0, "the result has schema %v, and this cutwork reads up to %d; upgrade it", stored.Schema, newestSchema)
	}
	if err != nil {
		return nil, d.JSONError(err, "its value")
	}

	entries := make([]entry, len(stored.Assignment))
	for i, value := range stored.Assignment {
		switch {
		case !variables.IsModel && (value == nil || value.Sign() != 0 && value.Cmp(maxcut.Int(1)) != 0):
			return nil, d.ErrorfAt(0, "entry %d of the assignment is not 0 or 1", i+1)
		case value == nil:
			return nil, d.ErrorfAt(0, "entry %d of the assignment is not a number", i+1)
		}
		entries[i].value = *value
		if i < len(stored.Decimals) {
			entries[i].value = value.Mul(model.Variable{Decimals: int(stored.Decimals[i])}.Value(1))
		}
	}
	claim := &Claim{Value: stored.Value, Feasible: stored.Feasible, Fingerprint: stored.Instance.Fingerprint}
	if stored.ToleranceGiven && stored.Tolerance != nil && stored.Tolerance.Sign() >= 0 {
		claim.Tolerance = stored.Tolerance
	}
	switch {
	case variables.Labels == nil: // the instance may have been converted to a format without labels, which keeps the order
		stored.Labels = nil
	case stored.Labels != nil && !slices.Equal(stored.Labels, variables.Labels):
		claim.Fingerprint = "" // a fingerprint depends on the order of the variables
	}
	if stored.Labels == nil {
		return claim, claim.arrange(d, variables, entries, inOrder)
	}
	if len(stored.Labels) != len(entries) {
		return nil, d.ErrorfAt(0, "it has %d values for %d labels", len(entries), len(stored.Labels))
	}
	for i, label := range stored.Labels {
		entries[i].label = label
	}
	return claim, claim.arrange(d, variables, entries, byLabel)
}
