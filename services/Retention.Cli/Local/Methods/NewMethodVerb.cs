using System.CommandLine;
using System.Text;
using Retention.Cli.Local.Output;
using Retention.Cli.Terminal;
using Retention.Formats.Methods;
using Retention.Science;
using Retention.Science.Methods;

namespace Retention.Cli.Local.Methods;

/// <summary>Starts a method file.</summary>
internal sealed class NewMethodVerb : Verb
{
    private static readonly Dictionary<string, Technique> Techniques = Enum.GetValues<Technique>()
        .ToDictionary(technique => ResultJson.Spell(technique));

    private readonly Argument<string> technique = new("TECHNIQUE")
    {
        Description = $"One of {string.Join(", ", Techniques.Keys)}.",
        HelpName = "TECHNIQUE",
        DefaultValueFactory = _ => ResultJson.Spell(Technique.GcProgrammed),
    };

    private readonly Option<string> output = new("--out")
    {
        Description = "Write a new file, in place of printing.",
        HelpName = "FILE",
    };

    public NewMethodVerb()
        : base(
            "new",
            "Start a method file in which every setting of a technique is explained.",
            "retention method new mekc --out method.yaml"
        )
    {
        technique.AcceptOnlyFromAmong([.. Techniques.Keys]);
        Add(technique);
        Add(output);
    }

    protected override Task<int> RunAsync(ParseResult call, CancellationToken cancellationToken)
    {
        var method = new Method { Technique = Techniques[call.GetRequiredValue(technique)] };
        var path = call.GetValue(output);
        if (Path.Exists(path))
            throw new InputException("it exists already, and is left as it is. Give another name.", path);
        var text = MethodFile.Write(method);
        if (path is not null)
            OutputFile.Write(path, Encoding.UTF8.GetBytes(text));
        return Task.FromResult(
            Show(call, method, _ =>
                Print.Line(
                    path is null
                        ? text.TrimEnd()
                        : $"Wrote {path}. Edit it, then give it to analyze or submit with --method."
                )
            )
        );
    }
}
