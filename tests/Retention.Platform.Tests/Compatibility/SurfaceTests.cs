using System.CommandLine;
using System.CommandLine.Completions;
using System.Reflection;
using System.Text.Json.Nodes;
using PublicApiGenerator;
using Retention.Platform.Tests.Manual;

namespace Retention.Platform.Tests.Compatibility;

/// <summary>A program written against a release keeps working.</summary>
public sealed class SurfaceTests(SharedServer server)
{
    [Theory]
    [InlineData("Retention.Science")]
    [InlineData("Retention.Formats")]
    public void The_libraries_keep_their_types(string library)
    {
        var text = Assembly
            .Load(library)
            .GeneratePublicApi(
                new ApiGeneratorOptions
                {
                    IncludeAssemblyAttributes = false,
                    ExcludeAttributes = ["System.ComponentModel.DescriptionAttribute"],
                }
            );
        Promises.Hold(library, Members(text.Split('\n')));
    }

    [Fact]
    public void The_command_line_keeps_its_verbs_arguments_and_flags() =>
        Promises.Hold(
            "command-line",
            HelpTests
                .Verbs()
                .SelectMany(entry =>
                    entry
                        .Verb.Arguments.Select(
                            (argument, place) =>
                                $"argument {place + 1}: "
                                + $"{argument.Name}{(argument.Arity.MinimumNumberOfValues > 0 ? "" : ", optional")}"
                        )
                        .Concat(entry.Verb.Options.SelectMany(Spellings))
                        .Select(part => $"{entry.Path} {part}")
                        .Append(entry.Path)
                )
        );

    [Fact]
    public async Task The_API_keeps_its_routes_and_fields()
    {
        var description = await (await server.AdminAsync()).GetAsync<JsonNode>("openapi.json");

        Promises.Hold(
            "api",
            Leaves("", description["paths"]).Concat(Leaves("", description["components"]!["schemas"]))
        );
    }

    private static IEnumerable<string> Spellings(Option option) =>
        (
            option.ValueType == typeof(bool)
                ? []
                : option.GetCompletions(CompletionContext.Empty).Select(choice => $"{option.Name} {choice.Label}")
        ).Append(option.Required ? $"{option.Name}, required" : option.Name);

    // Each member with the type that it stands in, so that the order of lines means nothing.
    private static IEnumerable<string> Members(string[] lines)
    {
        var scopes = new Stack<string>();
        foreach (var (line, next) in lines.Select(line => line.Trim()).Zip(lines.Skip(1).Select(line => line.Trim())))
        {
            if (line == "}")
                scopes.Pop();
            else if (line is not ("" or "{") && !line.StartsWith('['))
                yield return $"{string.Join('.', scopes.Reverse())}: {(line.Contains(" const int Version ") ? line.Split(" = ")[0] : line.Replace("public ", ""))}";
            if (next == "{")
                scopes.Push(line.Split(" : ")[0].Split(' ')[^1]);
        }
    }

    // Words for people may change; names, types and what is required may not.
    private static IEnumerable<string> Leaves(string path, JsonNode? node) =>
        node switch
        {
            JsonObject { Count: > 0 } fields => fields
                .Where(field =>
                    path.EndsWith("properties", StringComparison.Ordinal)
                    || field.Key is not ("summary" or "description" or "tags" or "security" or "default" or "pattern")
                )
                .SelectMany(field => Leaves($"{path} {field.Key}", field.Value)),
            JsonArray items => items.SelectMany(item =>
                Leaves(item is JsonObject parameter && parameter["name"] is { } name ? $"{path} {name}" : path, item)
            ),
            _ =>
            [
                $"{path.Replace(" properties", "").Replace(" content application/json schema", "").Trim()}: "
                    + $"{node?.ToString().Replace("#/components/schemas/", "") ?? "null"}",
            ],
        };
}
