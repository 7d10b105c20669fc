using System.Text.Json;
using Retention.Formats.Text;
using Retention.Science;
using Retention.Science.OvenModels;

namespace Retention.Formats.OvenModels;

/// <summary>An oven model as a JSON file, which names its format and version.</summary>
public static class OvenModelFile
{
    private const string Format = "retention-oven-model";
    private const int Version = 1;

    private static readonly JsonSerializerOptions Options = ResultJson.Configure(
        new JsonSerializerOptions
        {
            WriteIndented = true,
            NewLine = "\n",
            RespectNullableAnnotations = true,
        }
    );

    /// <summary>The file's bytes.</summary>
    public static byte[] Write(OvenModel model) =>
        [.. JsonSerializer.SerializeToUtf8Bytes(new Document(Format, Version, model), Options), (byte)'\n'];

    /// <summary>Reads a model, however its text is encoded.</summary>
    /// <exception cref="InputException">The file is no model, is damaged, or is from a later release.</exception>
    public static OvenModel Read(SourceFile file)
    {
        try
        {
            if (!Matches(file))
                throw new InputException("it is no oven model. Make one with: retention model fit TABLE --out MODEL");
            var json = TextDecoding.ToUtf8(file.Content).Span;
            var version = JsonSerializer.Deserialize<Heading>(json, Options)!.Version;
            if (version != Version)
                throw new InputException(
                    $"it is an oven model of version {version}, and this release reads version {Version}."
                );
            var model = JsonSerializer.Deserialize<Document>(json, Options)!.Model
                ?? throw new InputException("it holds no model.");
            model.Validate();
            return model;
        }
        catch (JsonException fault)
        {
            throw new InputException(
                $"the oven model is damaged at {fault.Path}. Fit it again.",
                file.Name,
                $"line {fault.LineNumber + 1}"
            );
        }
        catch (InputException refusal)
        {
            throw refusal.In(file.Name);
        }
    }

    /// <summary>Whether a file is JSON that calls itself an oven model.</summary>
    internal static bool Matches(SourceFile file) =>
        JsonText.Of(file) is { } json && json.Span.IndexOf(System.Text.Encoding.UTF8.GetBytes($"\"{Format}\"")) >= 0;

    private sealed record Heading(int Version);

    private sealed record Document(string Format, int Version, OvenModel? Model);
}
