package cmd

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/cutwork-dev/cutwork/framework/format"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
	"github.com/cutwork-dev/cutwork/internal/words"
)

func newVerifyCommand() *cobra.Command {
	var (
		read    format.Options
		compile compileFlags
		asJSON  bool
	)
	cmd := &cobra.Command{
		Use:   "verify FILE SOLUTION",
		Short: "Recompute the value of a solution, and check its claims",
		Long: `Recompute the value of SOLUTION from the instance in FILE, and count the
optimality cuts that it violates. For a model, check every constraint. If the
result was found with --tolerance, that tolerance holds here too, and is printed.

SOLUTION is a JSON result, a CSV file of label and side, a list of 0 and 1 or of
-1 and +1, or a solution of HiGHS, SCIP, CBC or Gurobi. Either file may be "-" for
standard input. The exit status is 1 if the solution claims another value or
another instance, or misstates whether it is feasible. Otherwise it is 3 if the
solution breaks a constraint.`,
		Example: "  cutwork verify graph.txt result.json\n  echo 0 1 1 0 | cutwork verify square.txt -",
		Args:    operands(2, 2),
		RunE: func(cmd *cobra.Command, args []string) error {
			var err error
			read.Compile, err = compile.options()
			if err != nil {
				return err
			}
			v, err := verify(cmd, args[0], args[1], read)
			if err != nil {
				return err
			}
			if asJSON {
				err = json.NewEncoder(cmd.OutOrStdout()).Encode(v)
			} else {
				err = v.write(cmd.OutOrStdout())
			}
			if !v.Valid {
				err = errors.Join(fmt.Errorf("%s: %s", args[1], v.Fault), err)
			}
			if err == nil && len(v.Violations) > 0 {
				err = fmt.Errorf("%s breaks %s: %s", args[1], words.Counted(len(v.Violations), "constraint"), firstNames(v.Violations))
				return statusError{error: err, status: statusInfeasible}
			}
			return failed(err)
		},
	}
	addReadFlags(cmd, &read)
	compile.addTolerance(cmd)
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the verdict as JSON")
	return cmd
}

type verdict struct {
	Schema         int               `json:"schema"`
	Valid          bool              `json:"valid"`
	Fault          string            `json:"fault,omitempty"`
	Value          maxcut.Decimal    `json:"value"`
	Sense          maxcut.Sense      `json:"sense"`
	Claimed        *maxcut.Decimal   `json:"claimed,omitempty"`
	ViolatedCuts   int               `json:"violated_cuts"`
	Feasible       *bool             `json:"feasible,omitempty"`
	Violations     []model.Violation `json:"violations,omitzero"`
	Tolerance      *maxcut.Decimal   `json:"tolerance,omitempty"`
	toleranceGiven bool
	kind           maxcut.Kind
}

func verify(cmd *cobra.Command, instancePath, solutionPath string, read format.Options) (*verdict, error) {
	instance, err := readInstance(cmd, instancePath, read)
	if err != nil {
		return nil, err
	}
	claim, err := readSolution(cmd, solutionPath, instance, format.ReadSolution)
	if err != nil {
		return nil, err
	}
	answer, err := claim.Check(instance)
	s := maxcut.NewSolutionFrom(instance.Graph(), instance.Cut(claim.Assignment))
	v := &verdict{
		Schema:  1,
		Valid:   err == nil,
		Value:   answer.Objective,
		Sense:   instance.Sense(),
		Claimed: claim.Value,
		kind:    instance.Kind(),
	}
	if v.kind == model.Kind {
		v.Feasible = new(answer.Feasible())
		v.Violations = append([]model.Violation{}, answer.Violations...)
		v.Tolerance = cmp.Or(read.Compile.Tolerance, claim.Tolerance)
		v.toleranceGiven = v.Tolerance != nil
		if !v.toleranceGiven && instance.Compiled.Tolerance.Sign() > 0 {
			v.Tolerance = &instance.Compiled.Tolerance
		}
	}
	for k := range s.Violations() {
		if k < instance.Problem.NumVariables() { // skip a model's extra vertex, which is not a variable
			v.ViolatedCuts++
		}
	}
	if err != nil {
		v.Fault = err.Error()
	}
	return v, nil
}

func (v *verdict) write(w io.Writer) error {
	t := newTable(w)
	fmt.Fprintf(t, "%s\t%v\n", objectiveName(v.kind), v.Value)
	if v.Claimed != nil {
		fmt.Fprintf(t, "claimed\t%v\n", v.Claimed)
	}
	if v.Feasible != nil {
		writeFeasibility(t, v.Violations)
		writeTolerance(t, v.Tolerance, v.toleranceGiven)
	} else {
		fmt.Fprintf(t, "violated cuts\t%d\n", v.ViolatedCuts)
	}
	return t.Flush()
}
