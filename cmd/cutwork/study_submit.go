package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cutwork-dev/cutwork/framework/study/slurm"
	"github.com/cutwork-dev/cutwork/plugins/host"
)

func newStudySubmitCommand() *cobra.Command {
	f := newStudyFlags(&cobra.Command{
		Use:   "submit NAME|FILE --out DIR",
		Short: "Submit the runs that a study's folder lacks as a Slurm job array",
		Long: `Submit the runs that a study's folder lacks as a Slurm job array.

The nodes must see this program, the instances and DIR at the same paths. When
the job has ended, "cutwork study report DIR" writes the report, and the same
submit command submits whatever is still missing.`,
		Example: "  cutwork study submit cut-usage --instances 'gset/G*' --time 60 --out results --partition short --sbatch=--mem=2G",
	})
	var options slurm.Options
	flags := f.Flags()
	partition, account := flags.String("partition", "", "the Slurm partition `NAME`"), flags.String("account", "", "the Slurm account `NAME`")
	flags.StringArrayVar(&options.Sbatch, "sbatch", nil, "pass an `OPTION` such as --mem=2G to sbatch; may be repeated")
	perTask := flags.Uint32("runs-per-task", 1, "put at least `N` runs in a task")
	maxTasks := flags.Uint32("max-tasks", 0, "make at most `N` tasks (default: as many as the cluster takes in an array)")
	onlyPrint := flags.Bool("print", false, "prepare the folder and print the script, but do not submit it")

	f.RunE = func(_ *cobra.Command, args []string) (err error) {
		defer f.catalog.close()
		for _, option := range [][2]string{{"--partition=", *partition}, {"--account=", *account}} {
			if option[1] != "" {
				options.Sbatch = append(options.Sbatch, option[0]+option[1])
			}
		}
		if options.RunsPerTask, options.MaxTasks = int(*perTask), int(*maxTasks); options.MaxTasks == 0 {
			options.MaxTasks = slurm.MaxArraySize(f.Context())
		}
		if options.Worker, err = f.workerCommand(); err != nil {
			return failed(err)
		}
		return f.submit(args[0], options, *onlyPrint)
	}
	return f.Command
}

// workerCommand names everything by its full path, since a task may start in another folder.
func (f *studyFlags) workerCommand() ([]string, error) {
	program, err := os.Executable()
	command := []string{program, "study", "task"}
	for _, folder := range host.SearchPath(f.catalog.folders...) {
		if len(host.List([]string{folder})) > 0 && err == nil {
			folder, err = filepath.Abs(folder)
			command = append(command, "--plugin-dir="+folder)
		}
	}
	if f.allowCommands {
		command = append(command, "--allow-commands")
	}
	return command, err
}

func (f *studyFlags) submit(nameOrPath string, options slurm.Options, onlyPrint bool) error {
	s, err := f.load(nameOrPath)
	if err != nil {
		return err
	}
	if !onlyPrint && f.out != "" {
		if queued, err := slurm.Queued(f.Context(), f.out); err != nil || len(queued) > 0 {
			return failed(cmp.Or(err, fmt.Errorf("job %s of this study is still in the queue; wait for it, or scancel it", strings.Join(queued, ", "))))
		}
	}
	folder, pending, err := f.create(s)
	if err != nil {
		return err
	}
	if len(pending) == 0 {
		f.PrintErrln("every run is there already, so there is nothing to submit")
		return nil
	}
	options.Messages = f.ErrOrStderr()
	job, err := slurm.Prepare(folder, pending, options)
	if err != nil {
		return storageFailure(err)
	}
	if onlyPrint {
		_, err := io.WriteString(f.OutOrStdout(), job.Script)
		return failed(err)
	}
	id, err := job.Submit(f.Context())
	switch {
	case errors.Is(err, slurm.ErrTooManyTasks):
		err = fmt.Errorf("%w; it has %d, so give a lower --max-tasks", err, job.Tasks)
	case err == nil && id == "":
		f.PrintErrln("sbatch named no job, so take it that nothing is queued")
	case err == nil:
		_, err = fmt.Fprintf(f.OutOrStdout(), "Submitted job %s: %d runs in %d tasks\n", id, job.Runs, job.Tasks)
	}
	return failed(err)
}

func newStudyTaskCommand() *cobra.Command {
	f := newWorkerFlags(&cobra.Command{
		Use:    "task BATCH NUMBER",
		Short:  "Run one task of a job array, as the script of `study submit` does",
		Args:   operands(2, 2),
		Hidden: true,
	})
	f.RunE = func(_ *cobra.Command, args []string) error {
		number, err := strconv.Atoi(args[1])
		if err != nil {
			return fmt.Errorf("%q is not the number of a task", args[1])
		}
		folder, cells, err := slurm.Task(args[0], number)
		if err != nil {
			return err
		}
		defer f.catalog.close()
		if _, err := f.catalog.open(); err != nil {
			return err
		}
		if cells, err = f.pending(folder, cells); err != nil { // Slurm may run a task twice
			return err
		}
		failures, err := f.work(folder, cells, 1)
		return cmp.Or(err, failed(failures))
	}
	return f.Command
}
