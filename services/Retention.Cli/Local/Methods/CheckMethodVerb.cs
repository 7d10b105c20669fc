using System.CommandLine;
using Retention.Cli.Terminal;
using Retention.Formats;
using Retention.Formats.Methods;
using Retention.Science;

namespace Retention.Cli.Local.Methods;

/// <summary>Reads a method file without using it.</summary>
internal sealed class CheckMethodVerb : Verb
{
    private readonly Argument<string> path = new("FILE") { Description = "The method file." };

    public CheckMethodVerb()
        : base(
            "check",
            "Check a method file's keys and values. With --json, print every setting, defaults included.",
            "retention method check method.yaml"
        )
    {
        Add(path);
    }

    protected override Task<int> RunAsync(ParseResult call, CancellationToken cancellationToken)
    {
        var file = SourceFile.Open(call.GetRequiredValue(path));
        return Task.FromResult(
            Show(call, MethodFile.Read(file, Print.Warning), method =>
                Print.Line($"{file.Name} is a valid method for {ResultJson.Spell(method.Technique)}.")
            )
        );
    }
}
