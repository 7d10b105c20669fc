using System.CommandLine;
using Retention.Cli.Catalogue;

namespace Retention.Cli.Methods;

/// <summary>The verbs on methods.</summary>
internal sealed class MethodCommand : Command
{
    public MethodCommand()
        : base("method", "Start and check method files, and keep their versions in the platform.\nExample: retention method check terpenes.yaml")
    {
        Add(new NewMethodVerb());
        Add(new CheckMethodVerb());
        foreach (var verb in CatalogueVerbs.ForMethods())
            Add(verb);
    }
}
