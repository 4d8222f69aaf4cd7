package cmd

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/engine"
	"github.com/cutwork-dev/cutwork/framework/format"
	"github.com/cutwork-dev/cutwork/framework/pipeline"
	"github.com/cutwork-dev/cutwork/internal/legacy"
	"github.com/cutwork-dev/cutwork/internal/words"
)

// readWarmStarts ignores what the files claim, since a solution of a slightly different instance is a fair start.
func (c *solveCommand) readWarmStarts(instance *format.Instance) error {
	use := "starting from"
	if c.options.Resume != nil {
		use = "the resumed run keeps its population, and ends no worse than"
	}
	for _, path := range c.from {
		claim, err := readSolution(c.Command, path, instance, format.ReadStart)
		if err != nil {
			return err
		}
		for _, warning := range claim.Warnings {
			c.PrintErrf("%s: warning: %s\n", path, warning)
		}
		cut := instance.Cut(claim.Assignment)
		answer := instance.Decode(cut)
		remark := ""
		if !slices.Equal(answer.Values, claim.Values) {
			remark = ", with the fixed values in place of its own, and any that the presolve has ruled out replaced"
		}
		if !answer.Feasible() {
			remark += ", which breaks " + words.Counted(len(answer.Violations), "constraint")
		}
		c.options.From = append(c.options.From, cut)
		fmt.Fprintf(notes(c.Command), "%s: %s a %s of %v%s\n", path, use, objectiveName(instance.Kind()), answer.Objective, remark)
	}
	return nil
}

func (c *solveCommand) openCheckpoint(instance *format.Instance) (err error) {
	if c.checkpoint == "" {
		return nil
	}
	c.options.SaveEvery, err = pipeline.ParseTime(c.saveEvery)
	if err != nil {
		return fmt.Errorf("--checkpoint-every: %w", err)
	}
	c.options.Save = func(checkpoint *engine.Checkpoint) error { return format.WriteFile(c.checkpoint, checkpoint.Write) }

	file, err := os.Open(c.checkpoint)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	defer file.Close()
	saved, err := engine.ReadCheckpoint(file)
	if err == nil {
		*instance = *legacy.AsSaved(instance, saved)
		err = saved.Check(instance.Problem, c.options.Plan)
	}
	if err == nil && c.Flags().Changed("seed") && saved.Seed() != c.options.Seed {
		err = fmt.Errorf("it belongs to a run with seed %d", saved.Seed())
	}
	if err != nil {
		return fmt.Errorf("%s: %w; it is left as it is, so remove it or name another file", c.checkpoint, err)
	}
	c.options.Resume = saved
	fmt.Fprintf(notes(c.Command), "%s: resuming after %d generations, with seed %d\n", c.checkpoint, saved.Generation(), saved.Seed())
	return nil
}
