package slurm

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// ErrTooManyTasks is in the error of an array that is over one of the cluster's limits.
var ErrTooManyTasks = errors.New("the array may have more tasks than the cluster allows")

var (
	overALimit = regexp.MustCompile(`(?i)MaxSubmit|GrpSubmit|job submit limit|invalid job array spec`)
	// submitted is one line among any that a site's wrapper prints.
	submitted = regexp.MustCompile(`(?m)^(?:Submitted batch job )?(\d+)(?:(?:;| on cluster )(\S+))?\r?(?:\n|\z)`)
)

// Submit hands the job to sbatch, and returns its number. That is "" if sbatch
// succeeds and makes no job, as it does for --test-only.
func (j *Job) Submit(ctx context.Context) (id string, err error) {
	// Variables such as SBATCH_ACCOUNT beat a script's directives, and only arguments beat them.
	args := slices.Concat([]string{"--parsable"}, strings.FieldsFunc(j.directives, unicode.IsControl), []string{filepath.Join(j.batch, scriptName)})
	output, remarks, err := outputsOf(exec.CommandContext(ctx, "sbatch", args...))
	if err != nil && overALimit.MatchString(err.Error()) {
		return "", fmt.Errorf("%w; %w", err, ErrTooManyTasks)
	} else if err != nil {
		return "", err
	}

	var job jobID
	if all := submitted.FindAllStringSubmatchIndex(output, -1); all != nil {
		last := all[len(all)-1]
		job = jobID(submitted.ExpandString(nil, "$1;$2", output, last))
		output = output[:last[0]] + output[last[1]:]
		err = j.writeText(jobIDName, string(job))
		remarks += job.overTime(ctx)
	}
	if j.messages != nil {
		_, _ = io.WriteString(j.messages, output+remarks) // the job is there all the same
	}
	return job.number(), err
}
