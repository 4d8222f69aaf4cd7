package cmd

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/cutwork-dev/cutwork/configs"
	"github.com/cutwork-dev/cutwork/framework/operator"
	"github.com/cutwork-dev/cutwork/framework/pipeline"
	"github.com/cutwork-dev/cutwork/operators"
	"github.com/cutwork-dev/cutwork/plugins/host"
)

func kernel() string { return cmp.Or(os.Getenv("CUTWORK_KERNEL"), operators.Kernels()[0]) }

// catalog is the operators that a command can name: the built-in ones, and
// those of the plugins that its flags lead to.
type catalog struct {
	cmd     *cobra.Command
	folders []string
	host    *host.Host
}

type linkedKey struct{}

// linkedIn returns the plugins that were given to [Main].
func linkedIn(cmd *cobra.Command) []host.Linked {
	linked, _ := cmd.Context().Value(linkedKey{}).([]host.Linked)
	return linked
}

func newCatalog(cmd *cobra.Command) *catalog {
	c := &catalog{cmd: cmd}
	cmd.Flags().StringArrayVar(&c.folders, "plugin-dir", nil, "look for plugins in `DIR` first; may be repeated")
	return c
}

func (c *catalog) hostOptions() (host.Options, error) {
	options := host.Options{Linked: linkedIn(c.cmd), Folders: host.SearchPath(c.folders...), Log: newLogger(c.cmd, c.cmd.ErrOrStderr())}
	if caller := callerOf(c.cmd); caller != nil {
		options.Socket = caller.socket
	}
	for _, folder := range c.folders {
		if info, err := os.Stat(folder); err != nil || !info.IsDir() {
			return options, fmt.Errorf("--plugin-dir: %s is not a folder", folder)
		}
	}
	for _, found := range host.List(c.folders) {
		if slices.ContainsFunc(options.Linked, func(linked host.Linked) bool { return linked.Name == found.Name }) {
			c.cmd.PrintErrf("warning: %s is not used, since a plugin of that name is linked into this program\n", found.Path)
		}
	}
	var err error
	options.Builtins, err = operators.RegistryOn(kernel())
	if err != nil {
		return options, fmt.Errorf("CUTWORK_KERNEL: %w", err)
	}
	if text := os.Getenv("CUTWORK_PLUGIN_TIMEOUT"); text != "" {
		options.StartTimeout, err = pipeline.ParseTime(text)
		if err != nil {
			return options, fmt.Errorf("CUTWORK_PLUGIN_TIMEOUT: %w", err)
		}
	}
	return options, nil
}

// open returns a loader. The catalog must then be closed.
func (c *catalog) open() (pipeline.Loader, error) {
	options, err := c.hostOptions()
	c.host = host.New(options)
	return pipeline.Loader{Operators: c.host, Builtins: configs.Pipelines()}, err
}

func (c *catalog) close() {
	if c.host != nil {
		c.host.Close()
	}
}

func (c *catalog) loadPlan(name string, overrides []string) (*pipeline.Plan, error) {
	loader, err := c.open()
	if err != nil {
		return nil, err
	}
	return loader.Load(name, overrides...)
}

// eachPlugin starts each plugin that is found, for as long as visit takes. A
// shadowed one is not started, and comes with neither a plugin nor an error.
func (c *catalog) eachPlugin(ctx context.Context, visit func(host.Found, *host.Plugin, error)) error {
	options, err := c.hostOptions()
	if err != nil {
		return err
	}
	isLinked := map[string]bool{}
	for _, linked := range options.Linked {
		p, err := host.OpenLinked(linked)
		visit(host.Found{Name: linked.Name, Path: "(linked in)"}, p, err)
		isLinked[linked.Name] = true
	}
	for _, found := range host.List(options.Folders) {
		if found.Shadowed || isLinked[found.Name] {
			visit(found, nil, nil)
			continue
		}
		p, err := host.Open(ctx, found.Path, options)
		visit(found, p, err)
		if err == nil {
			p.Close()
		}
	}
	return nil
}

// allOperators returns the built-in operators, and those of the plugins that start.
func (c *catalog) allOperators() ([]operator.Definition, error) {
	all := operators.Registry().All()
	err := c.eachPlugin(c.cmd.Context(), func(_ host.Found, p *host.Plugin, err error) {
		if err != nil {
			c.cmd.PrintErrln("warning:", err)
		} else if p != nil {
			all = append(all, p.Operators()...)
		}
	})
	return all, err
}

func addSetFlag(cmd *cobra.Command, overrides *[]string) {
	cmd.Flags().StringArrayVar(overrides, "set", nil, "override a key of the pipeline, as `KEY=VALUE`; may be repeated")
	completeFlag(cmd, "set", completeOverride)
}
