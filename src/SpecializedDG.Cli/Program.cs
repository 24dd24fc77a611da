return new System.CommandLine.RootCommand("Well-balanced discontinuous Galerkin solvers.").Parse(args).Invoke();
