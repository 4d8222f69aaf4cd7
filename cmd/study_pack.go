package cmd

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/cutwork-dev/cutwork/framework/format"
	"github.com/cutwork-dev/cutwork/framework/result"
	"github.com/cutwork-dev/cutwork/framework/study"
	"github.com/cutwork-dev/cutwork/framework/study/pack"
	"github.com/cutwork-dev/cutwork/internal/words"
)

type packFlags struct {
	*cobra.Command
	out       string
	instances []string
	options   pack.Options
}

func newStudyPackCommand() *cobra.Command {
	f := &packFlags{Command: &cobra.Command{
		Use:   "pack DIR --out FILE.zip",
		Short: "Put a study into one file, from which another person can reproduce it",
		Long: `Put a study into one file, from which another person can reproduce it.

The file holds the study, its pipelines, instances, plugin sources and results,
and a README with the command and the versions.`,
		Example: "  cutwork study pack results --out study.zip\n  cutwork study pack results --out study.zip --no-instances",
		Args:    operands(1, 1),
	}}
	f.Flags().StringVar(&f.out, "out", "", "write the pack to `FILE.zip`")
	f.Flags().BoolVar(&f.options.WithoutInstances, "no-instances", false, "leave out the instances, and keep their fingerprints")
	f.Flags().StringArrayVar(&f.instances, "instances", nil, "look for instances that have moved among the files that match `GLOB`; may be repeated")
	f.RunE = func(_ *cobra.Command, args []string) error { return f.pack(args[0]) }
	return f.Command
}

func (f *packFlags) pack(path string) error {
	if f.out == "" || f.out == "-" {
		return errors.New("name the zip file with --out")
	}
	folder, err := study.Open(path)
	if err != nil {
		return err
	}
	if err := pack.Locate(folder.Study, f.instances); err != nil {
		return err
	}
	inputs := []string{filepath.Join(path, "study.json")}
	for _, in := range folder.Study.Instances {
		inputs = append(inputs, in.Path)
	}
	if err := checkOutput("--out", f.out, inputs...); err != nil {
		return err
	}
	status, err := scanAll(folder)
	if err != nil {
		return err
	}

	ctx, release := untilSignal(f.Context())
	defer release()
	if err := folder.Bound(ctx, status); err != nil {
		return failed(err)
	}
	f.options.FileName = filepath.Base(f.out)
	f.options.Version = result.Version()
	f.options.Warn = func(warning string) { f.PrintErrln("warning:", warning) }
	if f.options.Version == "devel" {
		f.options.Warn(`this cutwork has no version, so tell your colleague its commit; "go install" in a git clone gives it one`)
	}
	var packErr error
	err = format.WriteFile(f.out, func(w io.Writer) error {
		packErr = pack.Write(ctx, w, folder, status, f.options)
		return packErr
	})
	if packErr != nil { // the fault is not the zip file's, so do not name that
		return packErr
	}
	if err == nil {
		_, err = fmt.Fprintf(f.OutOrStdout(), "Packed %s into %s\n", words.Counted(len(status.Runs), "run"), f.out)
	}
	return failed(err)
}
