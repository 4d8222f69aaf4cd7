package cmd

import (
	"errors"
	"fmt"
	"math"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cutwork-dev/cutwork/framework/format"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
)

// compileFlags say how an instance becomes a graph.
type compileFlags struct {
	fix                []string
	penalty, tolerance string
}

func (c *compileFlags) add(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar(&c.fix, "fix", nil, "give a variable its value, as `NAME=VALUE`, or name a file of such lines; may be repeated")
	cmd.Flags().StringVar(&c.penalty, "penalty", "", "the `WEIGHT` of every constraint of a model (default: chosen for each)")
	c.addTolerance(cmd)
}

func (c *compileFlags) addTolerance(cmd *cobra.Command) {
	cmd.Flags().StringVar(&c.tolerance, "tolerance", "", "let every constraint miss its bound by `T` (default: 0, or up to 1e-6 where its numbers look rounded)")
}

// files returns the paths of the files that --fix names.
func (c *compileFlags) files() (paths []string) {
	for _, given := range c.fix {
		if path, ok := fileToFix(given); ok {
			paths = append(paths, path)
		}
	}
	return paths
}

func fileToFix(given string) (path string, ok bool) {
	if info, err := os.Stat(given); err == nil && !info.IsDir() {
		return given, true
	}
	return strings.TrimPrefix(given, "@"), !strings.Contains(given, "=")
}

func (c *compileFlags) options() (*model.Options, error) {
	options := &model.Options{}
	fixed := format.Fixed{}
	if c.penalty != "" {
		var err error
		options.Penalty, err = maxcut.ParseDecimal(c.penalty)
		if err != nil || options.Penalty.Sign() <= 0 {
			return nil, fmt.Errorf("--penalty is a number above 0, not %q", c.penalty)
		}
	}
	if c.tolerance != "" {
		tolerance, err := maxcut.ParseDecimal(c.tolerance)
		if err != nil || tolerance.Sign() < 0 || math.IsInf(tolerance.Float64(), 0) {
			return nil, fmt.Errorf("--tolerance is a number of at least 0, not %q", c.tolerance)
		}
		options.Tolerance = &tolerance
	}
	for _, given := range c.fix {
		var err error
		if path, isFile := fileToFix(given); isFile {
			err = fixed.ReadFile(path)
			if errors.Is(err, os.ErrNotExist) {
				err = fmt.Errorf("%q is neither NAME=VALUE nor a file", given)
			}
		} else {
			err = fixed.Set(given)
		}
		if err != nil {
			return nil, fmt.Errorf("--fix: %w", err)
		}
	}
	options.Fixed = fixed
	return options, nil
}
