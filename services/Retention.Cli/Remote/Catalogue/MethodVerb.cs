using System.CommandLine;
using Retention.Cli.Local.Methods;
using Retention.Cli.Terminal;
using Retention.Formats.Methods;

namespace Retention.Cli.Remote.Catalogue;

/// <summary>The verbs on methods.</summary>
internal sealed class MethodVerb : Command
{
    public MethodVerb()
        : base(
            "method",
            "Start and check method files, and keep their versions in the platform.\n"
                + "Example: retention method check terpenes.yaml"
        )
    {
        Add(new NewMethodVerb());
        Add(new CheckMethodVerb());
        foreach (
            var verb in CatalogueVerbs.For(
                CatalogueClient.Methods,
                "terpenes.yaml",
                file => MethodFile.Read(file, Print.Warning),
                method => Print.Line(MethodFile.Write(method).TrimEnd())
            )
        )
            Add(verb);
    }
}
