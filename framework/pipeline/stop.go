package pipeline

import (
	"fmt"
	"math"
	"strconv"
	"time"

	"github.com/cutwork-dev/cutwork/framework/internal/config"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/operator"
)

func readStop(t config.Table) Stop {
	t.Allow(stopKeys.Names()...)
	stop := Stop{Stagnation: t.Period("stagnation")}
	if t.IsActive("generations") {
		stop.Generations = new(t.Integer("generations", 0, operator.AtLeast(0)))
	}
	if t.IsActive("time") {
		stop.Time = config.ParseValue(t, "time", ParseTime)
	}
	if t.IsActive("work") {
		stop.Work = config.ParseValue(t, "work", ParseWork)
	}
	if t.IsActive("target") {
		stop.Target = new(config.ParseValue(t, "target", maxcut.ParseDecimal))
	}
	if stop == (Stop{}) {
		stop.Time = defaultTime
	}
	return stop
}

// ParseTime reads a time limit such as "10s", "1.5m" or "2h". A bare number
// counts seconds.
func ParseTime(text string) (time.Duration, error) {
	withUnit := text
	if seconds, err := strconv.ParseFloat(text, 64); err == nil {
		withUnit = strconv.FormatFloat(seconds, 'f', -1, 64) + "s"
	}
	limit, err := time.ParseDuration(withUnit)
	if err != nil || limit <= 0 {
		return 0, fmt.Errorf(`%q is not a positive time such as "10s", "30m" or "2h"`, text)
	}
	return limit, nil
}

// ParseWork reads a budget of work, such as "2000000000" or "2e9".
func ParseWork(text string) (int64, error) {
	work, err := strconv.ParseFloat(text, 64)
	if err != nil || work < 1 || work > config.MaxWork || work != math.Trunc(work) {
		return 0, fmt.Errorf("%q is not a whole number of units of work from 1 to 1e15, such as 2e9", text)
	}
	return int64(work), nil
}
