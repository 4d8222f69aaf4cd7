package maxcut_test

import (
	"testing"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

func TestAMeterAllowsExactlyItsLimit(t *testing.T) {
	const limit = 5
	var meter maxcut.Meter
	exceeded := false
	meter.Reset(limit, func() { exceeded = true })
	for work := 1; work <= limit+1; work++ {
		meter.Add(1)
		if exceeded != (work > limit) {
			t.Errorf("after %d units of %d, exceeded is %v", work, limit, exceeded)
		}
	}
}
