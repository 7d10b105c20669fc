using System.CommandLine;
using Retention.Cli.Catalogue;

namespace Retention.Cli.Methods;

/// <summary>The verbs on methods.</summary>
internal sealed class MethodCommand : Command
{
    public MethodCommand()
        : base("method", "Start and check method files, and keep their versions in the platform.")
    {
        Add(new NewMethodVerb("new"));
        Add(new CheckMethodVerb("check"));
        foreach (var verb in CatalogueVerbs.ForMethods())
            Add(verb);
    }
}
