using System.CommandLine;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;

namespace Retention.Cli.Terminal;

/// <summary>Says what was mistyped in a call.</summary>
internal static class UsageErrors
{
    /// <summary>Null for a call that may run.</summary>
    public static string? In(ParseResult call)
    {
        var verb = call.CommandResult.Command;
        if (call.Action is not ParseErrorAction)
            return call.Action == verb.Action ? UnknownOption(call) : null;
        if (verb.Subcommands.Count == 0)
            return UnknownOption(call) ?? string.Join('\n', call.Errors.Select(error => error.Message));
        var typed = call.UnmatchedTokens is [var word, ..] ? $", not '{word}'" : "";
        return $"After '{verb.Name}' comes one of "
            + $"{string.Join(", ", verb.Subcommands.Select(known => known.Name))}{typed}.";
    }

    // The parser would take a misspelt option for an argument: a file, or a name or note that is then kept for good.
    private static string? UnknownOption(ParseResult call)
    {
        foreach (var token in call.Tokens)
        {
            if (token.Type == TokenType.DoubleDash)
                break;
            if (
                token.Type == TokenType.Argument
                && token.Value.StartsWith("--", StringComparison.Ordinal)
                && !IsValue(call, token)
                && !Path.Exists(token.Value)
            )
                return $"There is no option {token.Value}.";
        }
        return null;
    }

    private static bool IsValue(ParseResult call, Token token) =>
        call.CommandResult.Children.OfType<OptionResult>().Any(option => option.Tokens.Contains(token));
}
