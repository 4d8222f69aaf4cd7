package cmd

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cutwork-dev/cutwork/framework/format"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
	"github.com/cutwork-dev/cutwork/internal/words"
)

func addReadFlags(cmd *cobra.Command, options *format.Options) {
	flags := cmd.Flags()
	flags.StringVar(&options.Format, "format", "", "the instance's format `NAME`: "+strings.Join(format.Names(), ", "))
	flags.StringVar((*string)(&options.Sense), "sense", "", "`max|min`, in place of the format's own sense")
	flags.IntVar(&options.Problem, "problem", 0, "take problem `N` of a file that holds several")
	flags.StringVar(&options.Weight, "weight", "", "the `COLUMN` of an edge table, or the attribute of a networkx list or of GraphML, that holds the weights, or none")
	flags.StringVar(&options.Header, "header", "", "`yes|no`: whether an edge table's first row names its columns")
	flags.StringVar(&options.Decimal, "decimal", "", "`point|comma`: the decimal mark, where the file leaves it open")
	flags.StringVar(&options.Separator, "separator", "", "`comma|semicolon|bar|tab|space`: what stands between cells, where the file leaves it open")
	flags.StringVar(&options.Vartype, "vartype", "", "`binary|spin`: the variables of a coo file that does not say")
	flags.StringVar(&options.Labels, "labels", "", "the `ATTRIBUTE` of GraphML's nodes that holds their labels (default: their ids)")
	completeFlag(cmd, "vartype", oneOf("binary", "spin"))
	completeFlag(cmd, "separator", oneOf("comma", "semicolon", "bar", "tab", "space"))
	completeFlag(cmd, "format", oneOf(format.Names()...))
	completeFlag(cmd, "sense", oneOf("max", "min"))
	completeFlag(cmd, "header", oneOf("yes", "no"))
	completeFlag(cmd, "decimal", oneOf("point", "comma"))
}

// readInstance reads a file, or standard input for "-", and says what it read.
func readInstance(cmd *cobra.Command, path string, options format.Options) (instance *format.Instance, err error) {
	if path == "-" {
		instance, err = format.Read(cmd.InOrStdin(), standardInput, options)
	} else {
		instance, err = format.ReadFile(path, options)
	}
	if err == nil {
		describeInstance(cmd, instance)
	} else if kind, ok := mistakenForInstance[filepath.Ext(path)]; ok {
		err = fmt.Errorf("%w; is it %s, and no instance? Usage: %s", err, kind, cmd.UseLine())
	}
	return instance, err
}

const standardInput = "standard input"

// mistakenForInstance says, by extension, what a file that is not an instance probably is.
var mistakenForInstance = map[string]string{".toml": "a pipeline or a study", ".json": "a result"}

func describeInstance(cmd *cobra.Command, instance *format.Instance) {
	variables := instance.NumVariables()
	pairs := instance.NumPairs()
	sense := instance.Sense()
	var size string
	switch instance.Kind() {
	case maxcut.KindCut:
		size = fmt.Sprintf("%s, %s, %simising the cut", words.Counted(variables, "vertex"), words.Counted(pairs, "edge"), sense)
	case maxcut.KindQUBO:
		size = fmt.Sprintf("%s, %s, %simising the QUBO", words.Counted(variables, "variable"), words.Counted(pairs, "coupling"), sense)
	case maxcut.KindIsing:
		size = fmt.Sprintf("%s, %s, %simising the energy", words.Counted(variables, "spin"), words.Counted(pairs, "coupling"), sense)
	case model.Kind:
		size = fmt.Sprintf("%s, %s, %simising; searched as %s and %s", words.Counted(variables, "variable"), words.Counted(len(instance.Compiled.Model.Constraints), "constraint"),
			sense, words.Counted(instance.Graph().NumVertices(), "vertex"), words.Counted(instance.Graph().NumEdges(), "edge"))
	}
	fmt.Fprintf(notes(cmd), "%s: %s, %s\n", instance.Name, instance.Format, size)
	for _, warning := range instance.Warnings {
		cmd.PrintErrf("%s: warning: %s\n", instance.Name, warning)
	}
}

// readSolution reads a file, or standard input for "-", with [format.ReadSolution] or [format.ReadStart].
func readSolution(cmd *cobra.Command, path string, instance *format.Instance, read func(io.Reader, string, *format.Instance) (*format.Claim, error)) (*format.Claim, error) {
	if path == "-" && instance.Name == standardInput {
		return nil, errors.New("only one of the files can be standard input")
	}
	if path == "-" {
		return read(cmd.InOrStdin(), standardInput, instance)
	}
	file, err := os.Open(path)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, &format.Error{File: path, Err: pathErr.Err}
	}
	defer file.Close()
	return read(file, path, instance)
}

// objectiveName returns what a value of some kind of problem is called.
func objectiveName(kind maxcut.Kind) string { return objectiveNames[kind] }

var objectiveNames = map[maxcut.Kind]string{
	maxcut.KindCut:   "cut",
	maxcut.KindQUBO:  "value",
	maxcut.KindIsing: "energy",
	model.Kind:       "value",
}
