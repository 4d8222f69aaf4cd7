package cmd

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/cutwork-dev/cutwork/framework/format"
	"github.com/cutwork-dev/cutwork/framework/study/pack"
	"github.com/cutwork-dev/cutwork/framework/study/report"
	"github.com/cutwork-dev/cutwork/internal/words"
)

type reproduceFlags struct {
	*studyFlags
	instances         []string
	checkout, maxSize string
	sample            uint32
	jobs              uint16
}

func newStudyReproduceCommand() *cobra.Command {
	f := &reproduceFlags{studyFlags: newWorkerFlags(&cobra.Command{
		Use:   "reproduce FILE.zip --out DIR",
		Short: "Make the runs of a pack again, and say which of them match",
		Long: `Make the runs of a pack again, and say which of them match.

The exit status is 0 only if every run that can repeat exactly did so. Timed runs
cannot, and are compared by their statistics. The same command resumes.`,
		Example: "  cutwork study reproduce study.zip --out reproduced\n  cutwork study reproduce study.zip --out reproduced --sample 20 --allow-commands",
		Args:    operands(1, 1),
	})}
	flags := f.Flags()
	flags.Lookup("allow-commands").Usage = "build and run the plugins and outside solvers that the pack holds"
	flags.StringVar(&f.out, "out", "", "a new folder `DIR` for the unpacked files, the new runs and their report")
	flags.Uint32Var(&f.sample, "sample", 0, "make only `N` of the runs")
	flags.StringArrayVar(&f.instances, "instances", nil, "look for the instances that the pack leaves out among the files that match `GLOB`; may be repeated")
	flags.Uint16Var(&f.jobs, "jobs", 0, "make `N` runs at a time (default: as many as fit the cores)")
	flags.StringVar(&f.checkout, "sdk", "", "build Go plugins against this `CHECKOUT` of cutwork")
	flags.StringVar(&f.maxSize, "max-size", "", "unpack up to this `SIZE`, such as 10GB (default: 256 MiB and 100 times the file)")

	f.RunE = func(_ *cobra.Command, args []string) error {
		ctx, release := untilSignal(f.Context())
		defer release()
		f.SetContext(ctx)
		defer f.catalog.close()
		r, err := f.prepare(args[0])
		if err != nil {
			return err
		}
		return f.reproduce(r)
	}
	return f.Command
}

func (f *reproduceFlags) prepare(zipPath string) (*pack.Reproduction, error) {
	limit, err := humanize.ParseBytes(cmp.Or(f.maxSize, "0"))
	switch {
	case f.out == "":
		return nil, errors.New("name a new folder with --out")
	case err != nil:
		return nil, fmt.Errorf("--max-size: %q is not a size such as 10GB", f.maxSize)
	case f.Flags().Changed("sample") && f.sample == 0:
		return nil, errors.New("--sample must be at least 1")
	}
	ctx := f.Context()
	p, err := pack.Unpack(ctx, zipPath, f.out, limit)
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(pack.Locate(p.Results.Study, f.instances), p.CheckInstances()); err != nil {
		return nil, err
	}
	if err := f.installCode(ctx, p); err != nil {
		return nil, cmp.Or(context.Cause(ctx), err)
	}
	if _, err := f.catalog.open(); err != nil {
		return nil, err
	}
	r, err := p.Prepare(f.out, f.catalog.host, int(f.sample))
	if err == nil {
		err = f.keepSources(r.Folder)
	}
	return r, storageFailure(err)
}

func (f *reproduceFlags) reproduce(r *pack.Reproduction) error {
	pending, err := f.pending(r.Folder, r.Cells)
	if err != nil {
		return err
	}
	if _, err := f.makeRuns(r.Folder, pending, int(f.jobs)); err != nil { // the comparison names the runs that fail
		return err
	}
	outcome, err := r.Compare()
	if err != nil {
		return err
	}
	verdicts := filepath.Join(f.out, "reproduction.csv")
	if err := format.WriteFile(verdicts, outcome.WriteCSV); err != nil {
		return failed(err)
	}
	status, err := scanAll(r.Folder)
	if err == nil {
		err = r.Folder.Bound(f.Context(), status)
	}
	if err == nil {
		_, err = report.WriteStudy(r.Folder, status)
	}
	if err != nil {
		return failed(err)
	}

	w := f.OutOrStdout()
	err = writeMatches(w, outcome)
	writeSentences(f.Command, sentencesOn(outcome, r.Folder.Study.BoundSeconds > 0))
	fmt.Fprintf(w, "\nEvery run's verdict is in %s\nThe report is %s\n", verdicts, filepath.Join(f.out, "report.html"))
	if differing := outcome.Count(pack.Differs); differing > 0 {
		err = fmt.Errorf("%s did not match the pack", words.Counted(differing, "run"))
	}
	return failed(err)
}

// writeMatches lists the runs that differ, and the others too if there is room.
func writeMatches(w io.Writer, outcome *pack.Outcome) error {
	const most = 40
	made := len(outcome.Matches) - outcome.Count(pack.NotSampled) - outcome.Count(pack.Absent)
	t := newTable(w)
	listed := 0
	for _, m := range outcome.Matches {
		isWanted := m.Verdict == pack.Differs || made <= most && m.Detail != ""
		if isWanted && listed < most {
			listed++
			fmt.Fprintf(t, "%s\t%s\t%s\n", m.Verdict, printable(m.Cell.String()), printable(m.Detail))
		}
	}
	if listed > 0 {
		fmt.Fprintln(t)
	}
	return t.Flush()
}

func sentencesOn(outcome *pack.Outcome, hasBounds bool) (sentences []string) {
	say := func(verdict pack.Verdict, format string) {
		if count := outcome.Count(verdict); count > 0 {
			sentences = append(sentences, fmt.Sprintf(format, count, words.Counted(len(outcome.Matches), "run")))
		}
	}
	say(pack.Matched, "%d of %s matched exactly.")
	say(pack.Differs, "%d of %s did not match.")
	say(pack.Timed, "%d of %s were timed, so they cannot repeat exactly. Their stored values are true, and they are compared by their statistics.")
	sentences = append(sentences, outcome.Statistics...)
	say(pack.NotSampled, "%d of %s were outside the sample. Their stored values are true, and they were not made again.")
	say(pack.Absent, "%d of %s are missing or failed in the pack, and were not made.")
	if hasBounds {
		sentences = append(sentences, "The bounds are the pack's own, and were not proven again.")
	}
	return append(sentences, outcome.Differences...)
}
