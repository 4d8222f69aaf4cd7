package cmd

import (
	"errors"
	"io"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/format"
	"github.com/cutwork-dev/cutwork/framework/result"
	"github.com/cutwork-dev/cutwork/framework/study/report"
)

func (c *solveCommand) checkOutputs(args []string) error {
	inputs := slices.Concat([]string{c.options.Pipeline}, args, c.compile.files())
	err := checkOutputs(inputs, [2]string{"--out", c.out}, [2]string{"--csv", c.csv}, [2]string{"--report", c.page},
		[2]string{"--checkpoint", c.checkpoint}, [2]string{"--cpu-profile", c.profile})
	if err != nil {
		return err
	}
	warnOfExtension(c.Command, "--out", c.out, "JSON", ".csv", ".xlsx")
	warnOfExtension(c.Command, "--csv", c.csv, "CSV", ".json", ".xlsx")
	return nil
}

// report saves the record and prints it. If it cannot be saved it is printed
// in full, so that the work is not lost.
func (c *solveCommand) report(instance *format.Instance, record *result.Record) error {
	var saveErr error
	if c.out != "" {
		saveErr = writeOutput(c.Command, c.out, record.Write)
	}
	if c.csv != "" {
		saveErr = errors.Join(saveErr, writeOutput(c.Command, c.csv, func(w io.Writer) error { return format.WriteSolutionCSV(w, instance, record.Assignment) }))
	}
	show := record.Write
	switch {
	case saveErr == nil && (c.out == "-" || c.csv == "-"):
		show = func(io.Writer) error { return nil }
	case saveErr == nil && !c.json:
		show = func(w io.Writer) error {
			if err := writeSummary(w, record, c.out, c.csv); err != nil || !c.steps {
				return err
			}
			return writeSteps(w, record)
		}
	}
	err := errors.Join(saveErr, show(c.OutOrStdout()))
	if c.page != "" {
		err = errors.Join(err, format.WriteFile(c.page, func(w io.Writer) error { return report.WriteRun(w, record) }))
	}
	return err
}
