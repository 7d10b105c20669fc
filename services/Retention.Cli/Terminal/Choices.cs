using System.CommandLine;
using System.CommandLine.Parsing;
using Retention.Science;

namespace Retention.Cli.Terminal;

/// <summary>The values of an enumeration that an option takes, spelt as in JSON.</summary>
internal sealed class Choices
{
    // The help's first column is as wide as its widest entry.
    private const int WidestShape = 30;

    private readonly Dictionary<string, Enum> choices = new(StringComparer.OrdinalIgnoreCase);
    private readonly string optionName;

    /// <summary>Gives the option its help and its completions.</summary>
    public Choices(Type enumeration, Option option, string description)
    {
        optionName = option.Name;
        foreach (Enum choice in Enum.GetValues(enumeration))
            choices[ResultJson.Spell(choice)] = choice;
        var shape = string.Join('|', choices.Keys);
        (option.HelpName, option.Description) =
            shape.Length <= WidestShape
                ? (shape, description)
                : ("CHOICE", $"{description}\nOne of {shape.Replace("|", ", ")}.");
        option.CompletionSources.Clear();
        option.CompletionSources.Add([.. choices.Keys]);
    }

    /// <summary>The value that was typed; null, with an error of the call, where it is none of them.</summary>
    public Enum? Parse(ArgumentResult argument)
    {
        var typed = argument.Tokens[0].Value;
        if (!choices.TryGetValue(typed, out var choice))
            argument.AddError($"{optionName} takes one of {string.Join(", ", choices.Keys)}, not '{typed}'.");
        return choice;
    }
}
