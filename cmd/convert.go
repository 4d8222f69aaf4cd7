package cmd

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cutwork-dev/cutwork/framework/format"
)

func newConvertCommand() *cobra.Command {
	var (
		read    format.Options
		compile compileFlags
		to, out string
	)
	cmd := &cobra.Command{
		Use:   "convert FILE|- --to NAME",
		Short: "Write an instance in another format",
		Long: `Write an instance in another format, with the same best assignments.
A model is written as a QUBO, with its constraints as penalties. Only the mps
format keeps the constraints, unless --penalty is given.

A note on standard error tells of anything that the new format cannot hold: a
constant, labels, the sense, or a model without an extra vertex.`,
		Example: "  cutwork convert edges.csv --to rudy\n  cutwork convert graph.txt --out model.qubo",
		Args:    operands(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			to = cmp.Or(to, format.ByExtension(out))
			if to == "" {
				return fmt.Errorf("name the new format with --to: %s", strings.Join(format.Names(), ", "))
			}
			uncompressed := strings.TrimSuffix(strings.TrimSuffix(out, ".gz"), ".xz")
			if strings.HasSuffix(uncompressed, ".tsv") {
				return errors.New("no format is written with tabs; name the file .csv")
			}
			if err := (format.Options{Format: to}).Check(); err != nil {
				return err
			}
			inputs := append(compile.files(), args[0])
			if err := checkOutput("--out", out, inputs...); err != nil {
				return err
			}
			var err error
			read.Compile, err = compile.options()
			if err != nil {
				return err
			}
			read.Compile.Whole = to != "mps" || compile.penalty != "" // mps otherwise holds no penalties
			instance, err := readInstance(cmd, args[0], read)
			if err != nil {
				return err
			}
			write := func(w io.Writer) error {
				notes, err := format.Write(w, instance, to)
				for _, note := range notes {
					cmd.PrintErrln("note:", note)
				}
				return err
			}
			return storageFailure(writeOutput(cmd, out, write))
		},
	}
	cmd.Flags().StringVar(&to, "to", "", "the new format's `NAME` (default: by the extension of --out)")
	cmd.Flags().StringVar(&out, "out", "", "write to `FILE` instead of standard output")
	completeFlag(cmd, "to", oneOf(format.Names()...))
	addReadFlags(cmd, &read)
	compile.add(cmd)
	return cmd
}
