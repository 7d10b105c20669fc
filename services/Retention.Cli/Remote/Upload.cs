using System.Net.Http.Headers;
using System.Text.Json;
using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Formats;
using Retention.Science;

namespace Retention.Cli.Remote;

/// <summary>Sends files to the server.</summary>
internal static class Upload
{
    /// <summary>Submits a run. The receipt confirms that the server has stored the file.</summary>
    public static Task<Receipt> SubmitAsync(
        this ApiClient api,
        SourceFile file,
        Submission submission,
        CancellationToken cancellationToken
    ) => api.PostContentAsync<Receipt>("runs", () => Form(file, submission), cancellationToken);

    /// <summary>Keeps a blank run on the server, for recipes to cite.</summary>
    public static Task<StoredFile> AttachAsync(
        this ApiClient api,
        SourceFile file,
        CancellationToken cancellationToken
    ) =>
        api.PostContentAsync<StoredFile>(
            "attachments/files",
            () => new MultipartFormDataContent { Part("file", file) },
            cancellationToken
        );

    public static MultipartFormDataContent Form(SourceFile file, Submission submission)
    {
        var form = new MultipartFormDataContent
        {
            Part("file", file),
            { new StringContent(JsonSerializer.Serialize(submission, ResultJson.Options)), "submission" },
        };
        foreach (var companion in file.Companions)
            form.Add(Part("companion", companion));
        return form;
    }

    // Only the starred form of the name can hold quotes and any alphabet (RFC 8187).
    private static ReadOnlyMemoryContent Part(string field, SourceFile file) =>
        new(file.Content)
        {
            Headers =
            {
                ContentDisposition = new ContentDispositionHeaderValue("form-data")
                {
                    Name = field,
                    FileName = "file",
                    FileNameStar = Path.GetFileName(file.Name),
                },
            },
        };
}
